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
	pages.MapCode()
	if pages.Ballasted() {
		debug.SetGCPercent(5)
	}
}

// Expect makes room for what reading and scaling a file will allocate.
func Expect(path string) {
	const timesFile, least, most = 8, 3 << 20, 1 << 30
	if info, err := os.Stat(path); err == nil {
		pages.Reserve(min(least+timesFile*info.Size(), most))
	}
}
