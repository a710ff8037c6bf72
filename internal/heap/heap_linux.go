package heap

import "golang.org/x/sys/unix"

// A kernel without huge pages refuses, and loses nothing.
var adviseHuge = func(span []byte) { _ = unix.Madvise(span, unix.MADV_HUGEPAGE) }
