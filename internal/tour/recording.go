package tour

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/transcript"
	"github.com/matscale/matscale/internal/words"
)

// recording is the steps of somebody's own solver, in a file or in the lesson itself.
type recording struct {
	at         place
	path, text string

	mu   sync.Mutex
	logs map[*setup.Setup]*transcript.Log
}

// Recorded returns the steps that a stop follows, or nil if one of the engine's solvers runs.
func (s *Stop) Recorded(ctx context.Context) (*transcript.Log, error) {
	r := s.recording
	if r == nil {
		return nil, nil //nolint:nilnil // having none is the usual case
	}
	problem, err := s.Matrix.Load(ctx)
	if err != nil {
		return nil, err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if log := r.logs[problem]; log != nil {
		return log, nil
	}
	name, text := "the run", r.text
	if r.path != "" {
		name = words.Printable(filepath.Base(r.path))
		if text, err = readLimited(s.Matrix.locate(r.path), mostRunBytes); err != nil {
			return nil, r.at.wrap(err)
		}
	}
	log := transcript.Read(name, strings.NewReader(text), problem)
	if err := log.State().Err; err != nil {
		return nil, r.at.wrap(err)
	}
	r.logs = map[*setup.Setup]*transcript.Log{problem: log}
	return log, nil
}

// RunPath returns the file that holds a stop's recorded run, or "".
func (s *Stop) RunPath() string {
	if s.recording == nil || s.recording.path == "" {
		return ""
	}
	return s.Matrix.locate(s.recording.path)
}

func readLimited(path string, mostBytes int64) (string, error) {
	if err := checkFile(path, mostBytes); err != nil {
		return "", err
	}
	data, err := os.ReadFile(path)
	return string(data), err
}
