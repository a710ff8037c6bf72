// Package heap tunes the process's memory for a few large arrays. It is for the command: a library must not.
package heap

import (
	"os"
	"runtime/debug"

	"github.com/matscale/matscale/internal/heap/pages"
)

// Tune collects often, unless GOGC says otherwise. The heap is mostly arrays with no
// pointers, which are cheap to collect and dear to hold twice.
func Tune() { collectAt(5) }

// collectAt takes a share of the heap with its ballast, so each percent leaves at least 1.3 MB of garbage.
func collectAt(percent int) {
	if pages.Ballasted() {
		debug.SetGCPercent(percent)
	}
}

// Expect prepares for reading and scaling a file.
func Expect(path string) {
	info, err := os.Stat(path)
	if err != nil {
		return
	}
	const small, middling = 4 << 20, 24 << 20
	switch {
	case info.Size() < small: // a longer job does not feel those faults, and is spared the memory
		pages.MapCode()
	case info.Size() < middling: // the usual garbage would be as large as the matrix
		collectAt(2)
	}
	const timesFile, least, most = 8, 3 << 20, 1 << 30
	pages.Reserve(min(least+timesFile*info.Size(), most))
}
