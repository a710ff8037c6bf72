package heap

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// adviseHuge covers every huge page that the span reaches into. A kernel without them refuses, and loses nothing.
var adviseHuge = func(span []byte) {
	const page = 2 << 20
	first := uintptr(unsafe.Pointer(unsafe.SliceData(span)))
	from, to := first/page*page, (first+uintptr(len(span)))/page*page+page
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, unix.MADV_HUGEPAGE)
}
