package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// statusLine shows progress on long work. On a terminal it rewrites one line;
// into a log it writes a line now and then.
type statusLine struct {
	mu       sync.Mutex
	out      io.Writer
	terminal bool
	due      time.Time
	width    int // of what is on screen
}

const terminalInterval, logInterval = 250 * time.Millisecond, 5 * time.Second

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func newStatusLine(out io.Writer) *statusLine {
	s := &statusLine{out: out, terminal: isTerminal(out)}
	s.postpone()
	return s
}

func (s *statusLine) postpone() {
	interval := logInterval
	if s.terminal {
		interval = terminalInterval
	}
	s.due = time.Now().Add(interval)
}

func (s *statusLine) update(text func() string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Now().Before(s.due) {
		return
	}
	s.postpone()
	line := text()
	if s.terminal {
		fmt.Fprintf(s.out, "\r%-*s", s.width, line)
		s.width = max(s.width, len(line))
	} else {
		fmt.Fprintln(s.out, line)
	}
}

func (s *statusLine) clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.width > 0 {
		fmt.Fprint(s.out, "\r"+strings.Repeat(" ", s.width)+"\r")
		s.width = 0
	}
}

func (s *statusLine) solving(p engine.Progress) {
	s.update(func() string {
		return fmt.Sprintf("%s: error %.2e (ctrl+c keeps the best so far)", reached(p), p.Error)
	})
}

// reached says how far a run has come.
func reached(p engine.Progress) string {
	if p.Iteration == 0 && p.Warm.Steps > 0 {
		return fmt.Sprintf("warm start %s/%s", words.Count(p.Warm.Done), words.Count(p.Warm.Steps))
	}
	return "iteration " + words.Count(p.Iteration)
}
