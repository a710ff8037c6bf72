package tour

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/matscale/matscale/internal/setup"
)

// Matrix is a lesson's problem. The stops that share it share one reading of it.
type Matrix struct {
	at     place
	spec   setup.Spec // with its paths as they are written
	text   string     // of a table in place
	headed bool       // that table has a heading
	flags  []setting

	mu     sync.Mutex
	loaded *setup.Setup
}

// Load reads the matrix and its targets, if they are within a lesson's limits.
func (m *Matrix) Load(ctx context.Context) (*setup.Setup, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.loaded != nil {
		return m.loaded, nil
	}
	s, err := m.read(ctx)
	if err == nil {
		err = checkSize(s)
	}
	if err != nil {
		return nil, m.blame(err)
	}
	m.loaded = s
	return s, nil
}

// blame puts a reader's error on the line of the setting that it is about, and in a lesson's words.
func (m *Matrix) blame(err error) error {
	at, text := m.at, err.Error()
	for _, flag := range m.flags {
		if strings.Contains(text, "--"+flag.name+":") {
			at = flag.place
		}
	}
	if m.text != "" { // how the reader took the table's bars is of no interest
		text, _, _ = strings.Cut(text, "\nRead as")
	}
	return at.errorf("%s", asSettings(text))
}

var flagPattern = regexp.MustCompile(`--([a-z][a-z-]+)`)

func asSettings(text string) string { return flagPattern.ReplaceAllString(text, "the setting $1") }

func (m *Matrix) notes(s *setup.Setup) []string {
	if !m.headed || s.Table.ColLabels != nil {
		return nil
	}
	return []string{"The table's heading holds only numbers, so it was taken as the first row of the matrix. " +
		"To have no labels and no doubt, leave the heading's cells empty."}
}

func (m *Matrix) read(ctx context.Context) (s *setup.Setup, err error) {
	spec := m.spec
	for _, side := range spec.SideInputs() {
		if err := m.locateSide(side); err != nil {
			return nil, err
		}
	}
	switch sample, isSample := strings.CutPrefix(spec.Input, setup.SamplePrefix); {
	case m.text != "":
		return setup.LoadText(ctx, spec, "the table", m.text)
	case spec.Input == "-":
		err = errors.New("a lesson cannot read standard input; give a path, or put the table in the lesson")
	case isSample:
		err = checkSample(sample)
	default:
		spec.Input = m.locate(spec.Input)
		err = checkFile(spec.Input, mostMatrixBytes)
	}
	if err != nil {
		return nil, err
	}
	return setup.Load(ctx, spec, nil)
}

// locate starts a path from the lesson's folder.
func (m *Matrix) locate(path string) string {
	if path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")); filepath.IsAbs(path) {
		return path
	}
	return filepath.Dir(m.at.file) + string(filepath.Separator) + path
}

// locateSide leaves numbers as they are. What names a file is sought only from the lesson's folder.
func (m *Matrix) locateSide(side setup.SideInput) error {
	located := m.locate(*side.Given)
	path := side.PathIn(located)
	if _, err := os.Stat(path); err != nil {
		written := side.PathIn(*side.Given)
		if written == "" {
			return nil
		}
		path = m.locate(written)
	}
	*side.Given = located
	return checkFile(path, mostMatrixBytes)
}
