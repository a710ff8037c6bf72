package visualizer

import (
	"errors"
	"sync"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/atomicfile"
)

// writes are the files being written. They outlive the screen, so that no way of quitting loses one.
type writes struct {
	running sync.WaitGroup

	mu     sync.Mutex
	failed error // of the latest to end

	// Only the interface touches these.
	pending             int
	quitting, abandoned bool
}

func (w *writes) failure() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.failed
}

func (w *writes) record(err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.failed = err
}

// finish waits for the writes once the screen is gone, and returns the failure to report.
func (w *writes) finish() error {
	if w.abandoned {
		atomicfile.Abandon()
		return errors.New("a file was still being written, and was given up")
	}
	w.running.Wait()
	return w.failure()
}

// startWrite starts at once: a command would not start if the program ended first.
func (m *model) startWrite(work func() outcome) tea.Cmd {
	m.writes.pending++
	done := make(chan outcome, 1)
	m.writes.running.Go(func() { done <- work() })
	return m.background(func() outcome {
		apply := <-done
		return func(m *model) tea.Cmd {
			m.writes.pending--
			cmd := apply(m)
			if m.writes.quitting && m.writes.pending == 0 {
				return m.quit()
			}
			return cmd
		}
	})
}

func (m *model) quit() tea.Cmd {
	if m.writes.pending > 0 && !m.writes.abandoned {
		m.writes.quitting = true
		m.pause()
		return nil
	}
	m.writes.quitting = false
	msg := m.quitMsg(m.writes.failure())
	return func() tea.Msg { return msg }
}

// interrupt is quit, but a second one does not wait.
func (m *model) interrupt() tea.Cmd {
	m.writes.abandoned = m.writes.quitting
	return m.quit()
}
