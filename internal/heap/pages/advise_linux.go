package pages

import "syscall"

const takesAdvice = true

// advise covers the pages of a size from the address first to last. A kernel that refuses loses nothing.
func advise(first, last, size uintptr, a advice) {
	from, to := first/size*size, (last+size-1)/size*size
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, uintptr(a))
}
