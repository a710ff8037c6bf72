package tour

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/atomicfile"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
)

// Moment is a screen to be made into a stop.
type Moment struct {
	Scene             *scene.Scene
	Panes             []scene.Pane
	Heading, Sentence string
	RunPath           string // of the run, if it is the user's own
}

// Append adds a stop to a lesson's file, or begins the file, and returns the
// number of stops. It writes nothing unless the whole lesson then plays.
func Append(ctx context.Context, path string, m Moment) (stops int, err error) {
	if err := m.Scene.Setup.Spec.CheckDestination(path); err != nil {
		return 0, err
	}
	source := fmt.Sprintf("# %s\n\n- format: %d\n", strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)),
		Version)
	if old, err := Open(path); err == nil {
		source = old.Source
	} else if !errors.Is(err, fs.ErrNotExist) {
		return 0, err
	}
	stop, err := m.write(filepath.Dir(path))
	if err != nil {
		return 0, err
	}
	if strings.Contains(source, "\r\n") {
		stop = strings.ReplaceAll(stop, "\n", "\r\n")
	}
	if !strings.HasSuffix(source, "\n") {
		source += "\n"
	}
	l, err := Parse(path, source+stop)
	if err == nil {
		_, err = (&Lesson{Stops: l.Stops[len(l.Stops)-1:]}).Check(ctx)
	}
	if fault, ok := errors.AsType[*mistake](err); ok { // its line is in no file
		return 0, errors.New(fault.text)
	} else if err != nil {
		return 0, err
	}
	return len(l.Stops), atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, l.Source)
		return err
	})
}

// CanName reports whether a lesson can say where a problem's matrix is.
func CanName(spec setup.Spec) bool { return spec.Input != "-" && spec.Input != "" }

// write gives every setting, so that the stop can be moved.
func (m Moment) write(folder string) (string, error) {
	s, spec := m.Scene, m.Scene.Setup.Spec
	if !CanName(spec) || s.Following() && !CanName(setup.Spec{Input: m.RunPath}) {
		return "", errors.New("the matrix or the run is in no file")
	}
	if !strings.HasPrefix(spec.Input, setup.SamplePrefix) {
		spec.Input = relative(folder, spec.Input)
	}
	for _, side := range spec.SideInputs() {
		if path := side.PathIn(*side.Given); path != "" {
			*side.Given = relative(folder, path) + strings.TrimPrefix(*side.Given, path)
		}
	}

	lines := []string{"", "## " + m.Heading, ""}
	add := func(name, value string) { lines = append(lines, "- "+settingName(name)+": "+value) }
	add("matrix", spec.Input)
	for args := slices.Concat(spec.Args()[1:], solvers.Args(s.Options)); len(args) > 0; args = args[1:] {
		name := strings.TrimPrefix(args[0], "--")
		if slices.ContainsFunc(setup.Flags(), func(f setup.Flag) bool {
			return string(f.Name) == name &&
				f.Switch != nil
		}) {
			add(name, "yes")
			continue
		}
		args = args[1:]
		add(name, args[0])
	}
	if s.Following() {
		add("run", relative(folder, m.RunPath))
	}
	add("at", fmt.Sprint(s.Event.Step))
	m.writePanes(add)
	if kind, _, _ := classify(m.Sentence); kind != paragraph && kind != blank && kind != quote {
		m.Sentence = `\` + m.Sentence
	}
	return strings.Join(append(lines, "", m.Sentence, ""), "\n"), nil
}

func (m Moment) writePanes(add func(name, value string)) {
	s := m.Scene
	shows := Stage{Panes: m.Panes}.shows
	var names []string
	for _, p := range m.Panes {
		names = append(names, p.Name())
	}
	add("pane", strings.Join(names, ", "))
	if shows(panes.Landscape) {
		add("map", s.Landscape.String())
	}
	if shows(panes.Growth, panes.Laws) {
		add("lab", s.Lab.Question.String())
	}
	if shows(panes.Matrix, panes.Inspector) {
		add("view", s.Viewport.Flag(s.Setup.Base()))
	}
	if shows(panes.Gradient, panes.Objective) {
		add("axis", s.Display.Axis.String())
	}
}

// relative writes a path from the lesson's folder, so that the two can be sent on together.
func relative(folder, path string) string {
	from, errFolder := filepath.Abs(folder)
	to, errPath := filepath.Abs(path)
	if errFolder != nil || errPath != nil {
		return path
	}
	if short, err := filepath.Rel(from, to); err == nil {
		to = short
	}
	return filepath.ToSlash(to)
}
