// Package heap tunes the process's memory for a few large arrays. It is for the command: a library must not.
package heap

import (
	"os"
	"runtime/debug"

	"github.com/matscale/matscale/internal/heap/pages"
)

// Tune collects often, unless GOGC says otherwise. The heap is mostly arrays with no
// pointers, which are cheap to collect and dear to hold twice.
func Tune() { collectAfter(5) }

func collectAfter(percent int) {
	if pages.Ballasted() {
		debug.SetGCPercent(percent)
	}
}

// Expect makes room for what reading and scaling a file will allocate. A small job
// is spared page faults at the price of some memory, and a large one the other way round.
func Expect(path string) {
	info, err := os.Stat(path)
	if err != nil {
		return
	}
	const large, timesFile, least, most = 4 << 20, 8, 3 << 20, 1 << 30
	if info.Size() < large {
		pages.MapCode()
	} else {
		collectAfter(2)
	}
	pages.Reserve(min(least+timesFile*info.Size(), most))
}
