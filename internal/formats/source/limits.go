package source

import (
	"errors"

	"github.com/matscale/matscale/internal/formats/message"
)

// The limits are stated in docs/input.md. What may be unpacked grows with the
// file, so that a small one cannot demand much memory and a large one is not refused.
// A dense matrix of nearly all zeros packs as tightly as a bomb, about 1000 to 1,
// so only size tells them apart: 4500 by 4500 float64 values pass.
const (
	freeUnpacked = 160 << 20
	unpackRatio  = 200
	maxUnpacked  = 64 << 30

	maxLineBytes = 64 << 20
)

// ErrEmpty says that there is nothing to read.
var ErrEmpty = errors.New("the file is empty")

var (
	errLongLine = message.Errorf("the line is longer than the limit of %d MiB", maxLineBytes>>20)
	errBomb     = message.Errorf("it unpacks to more than the limit of %d MiB plus %d times its size (%d GiB at "+
		"most); if it is genuine, unpack it first",
		freeUnpacked>>20, unpackRatio, maxUnpacked>>30)
)

// UnpackLimit is the most that so many packed bytes may unpack to.
func UnpackLimit(packed int64) int64 {
	return min(freeUnpacked+unpackRatio*packed, maxUnpacked)
}
