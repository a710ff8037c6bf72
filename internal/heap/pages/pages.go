// Package pages spares the process its page faults. The first touch of a small page can cost more
// than all the work on it, most of all in a virtual machine.
//
// Importing it lays out the heap. It imports so little itself that this happens before other
// packages fill the heap with their tables.
package pages

import (
	"runtime"
	"slices"
	"syscall"
	"unsafe"
)

const (
	small = 4 << 10
	huge  = 2 << 20
	chunk = 4 << 20 // by which Go's heap grows
)

// advice has the numbers of Linux's madvise.
type advice uintptr

const (
	wantHuge      advice = 14
	mapNow        advice = 22
	mergeIntoHuge advice = 25
)

// ballast is never touched. By its size, a small job allocates too little to start a collection.
var ballast = newBallast()

// newBallast ends just inside a fresh chunk, whose huge pages then hold what is allocated next.
func newBallast() []byte {
	if gogc, _ := syscall.Getenv("GOGC"); gogc != "" {
		return nil
	}
	gap := uintptr(512 << 10) // the largest that the runtime leaves, so a span of this size lies at the top of the heap
	top := address(make([]byte, gap)) + gap
	makeHuge(top-2*gap, top)
	span := make([]byte, 32*chunk-top%chunk+2*small)
	end := address(span) + uintptr(len(span))
	makeHuge(end, end/chunk*chunk+chunk)
	return span
}

// makeHuge also merges the small pages that have been touched already.
func makeHuge(first, last uintptr) {
	advise(first, last, huge, wantHuge)
	advise(first, last, huge, mergeIntoHuge)
}

// Ballasted is false if the user has set GOGC, and so wants the heap left alone.
func Ballasted() bool { return ballast != nil }

// Reserve asks for huge pages under the next allocations, where the system has them.
func Reserve(bytes int64) {
	if !takesAdvice || !Ballasted() {
		return
	}
	first := address(make([]byte, bytes))
	advise(first, first+uintptr(bytes), huge, wantHuge)
	runtime.GC() // which frees that span, still untouched, for what follows
}

// MapCode maps the program's code in one go. Nearly all of it lies between the runtime and the command that calls this.
func MapCode() {
	callers := make([]uintptr, 16)
	callers = callers[:runtime.Callers(0, callers)]
	advise(slices.Min(callers), slices.Max(callers), small, mapNow)
}

func address(span []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(span))) }
