// Package heap tunes the process's memory for a few large arrays. It is for the command: a library must not.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

// ballast is never touched. It spares small problems any collection at all.
var ballast []byte

// Tune collects often, unless GOGC says otherwise. The heap is mostly arrays with no
// pointers, which are cheap to collect and dear to hold twice.
func Tune() {
	if os.Getenv("GOGC") != "" || ballast != nil {
		return
	}
	debug.SetGCPercent(5)
	ballast = make([]byte, 128<<20)
	if adviseHuge != nil {
		adviseHuge(ballast[len(ballast)-1:]) // for what is allocated next
	}
}

// Expect asks for huge pages under what reading and scaling a file will allocate, where the
// system has them. The first touch of a small page can cost more than all the work on it.
func Expect(path string) {
	info, err := os.Stat(path)
	if err != nil || ballast == nil || adviseHuge == nil {
		return
	}
	const timesFile, least, most = 8, 3 << 20, 1 << 30
	adviseHuge(make([]byte, min(least+timesFile*info.Size(), most)))
	runtime.GC() // which frees that span, still untouched, for what follows
}
