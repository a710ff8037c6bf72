// Package heap tunes the process's memory for a few large arrays. It is for the command: a library must not.
package heap

import (
	"os"
	"runtime/debug"

	"github.com/matscale/matscale/internal/heap/pages"
)

// Tune collects often, unless GOGC says otherwise. The heap is mostly arrays with no
// pointers, which are cheap to collect and dear to hold twice.
func Tune() {
	if pages.Ballasted() {
		debug.SetGCPercent(5)
	}
}

// Expect prepares for reading and scaling a file.
func Expect(path string) {
	info, err := os.Stat(path)
	if err != nil {
		return
	}
	const small, timesFile, least, most = 4 << 20, 8, 3 << 20, 1 << 30
	if info.Size() < small { // a longer job does not feel those faults, and is spared the memory
		pages.MapCode()
	}
	pages.Reserve(min(least+timesFile*info.Size(), most))
}
