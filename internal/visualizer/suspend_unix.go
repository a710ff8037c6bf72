//go:build unix

package visualizer

import (
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	tea "charm.land/bubbletea/v2"
)

// suspend stands in for tea.Suspend, which waits for ever if the stop does not
// come. The kernel drops it when no shell could resume the program.
func (m *model) suspend() tea.Cmd {
	return tea.Exec(stop{}, func(err error) tea.Msg {
		return outcomeMsg{m, func(m *model) tea.Cmd {
			if err != nil {
				m.say("No shell is there to come back from, so ctrl+z does nothing.")
			}
			return nil
		}}
	})
}

// stop is what runs while Bubble Tea has given the terminal back.
type stop struct{}

func (stop) SetStdin(io.Reader)  {}
func (stop) SetStdout(io.Writer) {}
func (stop) SetStderr(io.Writer) {}

func (stop) Run() error {
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, syscall.SIGCONT)
	defer signal.Stop(resumed)
	if err := syscall.Kill(0, syscall.SIGTSTP); err != nil {
		return err
	}
	for range 10 { // one long wait would have run out during the stop
		select {
		case <-resumed:
			return nil
		case <-time.After(20 * time.Millisecond):
		}
	}
	return errors.New("the program was not stopped")
}
