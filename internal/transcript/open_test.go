package transcript

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/matscale/matscale/internal/setup"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// wantEnd waits for a log's end, and checks its steps and its fault.
func wantEnd(t *testing.T, log *Log, steps int, fault string) {
	t.Helper()
	state := must(log.Await(t.Context(), math.MaxInt))
	if state.Steps != steps || (state.Err == nil) != (fault == "") || !strings.Contains(fmt.Sprint(state.Err), fault) {
		t.Errorf("ended with %d steps and %v, want %d and %q", state.Steps, state.Err, steps, fault)
	}
}

func wantLive(t *testing.T, log *Log, steps int) {
	t.Helper()
	if state := must(log.Await(t.Context(), steps)); state.Steps != steps || state.Ended {
		t.Fatalf("the log is %+v, want %d steps and more to come", state, steps)
	}
}

func TestStreamIsReadLive(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	out, in := io.Pipe()
	defer func() { _ = in.Close() }()
	log := must(Open(ctx, "-", out, load(t, wide, setup.Spec{}), false))
	for steps := 1; steps < 4; steps++ {
		must(io.WriteString(in, good))
		wantLive(t, log, steps)
	}
	must(io.WriteString(in, good[:9]))
	cancel()
	wantEnd(t, log, 3, "")
}

func TestGrowingFileIsFollowed(t *testing.T) {
	s := load(t, wide, setup.Spec{})
	for fault, end := range map[string]func(*os.File) error{
		"line 3: the run is cut off": func(f *os.File) error {
			return os.Chtimes(f.Name(), time.Time{}, time.Now().Add(-quietTime))
		},
		"started afresh": func(f *os.File) error { return f.Truncate(0) },
	} {
		f := must(os.Create(filepath.Join(t.TempDir(), "run")))
		must(f.WriteString(good + good[:9]))
		log := must(Open(t.Context(), f.Name(), nil, s, true))
		wantLive(t, log, 1)
		must(f.WriteString(good[9:] + good[:9]))
		wantLive(t, log, 2)
		if err := end(f); err != nil {
			t.Fatal(err)
		}
		wantEnd(t, log, 2, fault)
		_ = f.Close()
	}
}

func TestWholeFileIsNotWaitedFor(t *testing.T) {
	s := load(t, wide, setup.Spec{})
	for _, text := range []string{
		"[" + good + "]",
		`{"err":[1],"niter":3,"u":[1,2],"v":[3,4,5]}`,
		event + `,"kind":"done","x":[1,2,3]}`,
		factors + "row,1,,,1\nrow,2,,,1\ncol,1,,,1\ncol,2,,,1\ncol,3,,,1\n",
	} {
		r := newReader("run", s)
		if err := r.stream(t.Context(), strings.NewReader(text)); err != nil || !r.whole.Load() {
			t.Errorf("%s is not taken as whole: %v", text, err)
		}
	}
}

func TestOpenRefusesWhatIsNoFile(t *testing.T) {
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "none")} {
		if _, err := Open(t.Context(), path, nil, load(t, wide, setup.Spec{}), true); err == nil {
			t.Errorf("%s was opened", path)
		}
	}
}
