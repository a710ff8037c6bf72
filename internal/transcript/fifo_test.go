//go:build unix

package transcript

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/matscale/matscale/internal/setup"
)

func TestNamedPipe(t *testing.T) {
	s := load(t, wide, setup.Spec{})
	newPipe := func() string {
		path := filepath.Join(t.TempDir(), "pipe")
		if err := unix.Mkfifo(path, 0o600); err != nil {
			t.Skip(err)
		}
		return path
	}
	ctx, cancel := context.WithCancel(t.Context())
	unwritten := must(Open(ctx, newPipe(), nil, s, true))
	cancel()
	wantEnd(t, unwritten, 0, "")

	path := newPipe() // the reader that gave up may still hold the first
	log := must(Open(t.Context(), path, nil, s, true))
	writer := must(os.OpenFile(path, os.O_WRONLY, 0))
	must(writer.WriteString(good))
	wantLive(t, log, 1)
	_ = writer.Close()
	wantEnd(t, log, 1, "")
}
