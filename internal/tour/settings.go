package tour

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

// setting is an item such as "- pane: heatmap".
type setting struct {
	place
	name, value string
}

var settingPattern = regexp.MustCompile(`^([A-Za-z][A-Za-z-]*)\s*:\s*(.*)$`)

func parseSetting(b block) (setting, error) {
	parts := settingPattern.FindStringSubmatch(b.lines[0])
	if parts == nil {
		return setting{}, b.errorf("a list before a stop's words holds its settings, as in - pane: heatmap; " +
			"for bullets, put a sentence first")
	}
	s := setting{b.place, strings.ToLower(parts[1]), parts[2]}
	if len(s.value) > 1 && (s.value[0] == '`' || s.value[0] == '"') && strings.HasSuffix(s.value, s.value[:1]) {
		s.value = s.value[1 : len(s.value)-1]
	}
	switch {
	case len(b.lines) > 1:
		return s, place{b.file, b.line + 1}.errorf("leave an empty line between the settings and the words")
	case s.value == "":
		return s, b.errorf("%s has no value", s.name)
	}
	return s, nil
}

// isMisplaced tells a setting among the words from a bullet such as "- rows: they fit".
func (s setting) isMisplaced() bool {
	set := stopSettings[s.name]
	return set != nil && set(&Stop{}, s) == nil
}

// stopSettings are those beside the matrix, the solver, and the flags of each.
var stopSettings = map[string]func(*Stop, setting) error{
	"until": func(s *Stop, given setting) error {
		b, err := stepper.ParseBreakpoint(given.value)
		s.route = append(slices.Clip(s.route), leg{given, b})
		return err
	},
	"at": func(s *Stop, given setting) error {
		step, err := words.ParseWhole(0)(given.value)
		s.route = nil
		if err != nil || step == 0 {
			return err
		}
		given.value = fmt.Sprint("step=", step)
		b, err := stepper.ParseBreakpoint(given.value)
		s.route = []leg{{given, b}}
		return err
	},
	"break": func(s *Stop, given setting) error {
		b, err := stepper.ParseBreakpoint(given.value)
		s.Breakpoints = []stepper.Breakpoint{b}
		return err
	},
	"pane": parsed(func(s *Stop) *[]scene.Pane { return &s.Panes }, parsePanes),
	"view": parsed(func(s *Stop) *scene.Viewport { return &s.View }, scene.ParseViewport),
	"map":  parsed(func(s *Stop) *scene.LandscapeView { return &s.Map }, scene.ParseLandscapeView),
	"lab":  parsed(func(s *Stop) *study.Question { return &s.Lab }, study.ParseQuestion),
	"axis": parsed(func(s *Stop) *scene.GraphAxis { return &s.Display.Axis }, scene.ParseGraphAxis),
	"hand": parsed(func(s *Stop) *bool { return &s.ByHand }, parseSwitch),
}

func parsed[T any](field func(*Stop) *T, parse func(string) (T, error)) func(*Stop, setting) error {
	return func(s *Stop, given setting) (err error) {
		*field(s), err = parse(given.value)
		return err
	}
}

func parseSwitch(text string) (bool, error) {
	if text = strings.ToLower(text); text != "yes" && text != "no" {
		return false, errors.New("write yes or no")
	}
	return text == "yes", nil
}

// MostPanes is how many a stop can show.
const MostPanes = 2

func parsePanes(text string) (shown []scene.Pane, err error) {
	for name := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
		pane, err := panes.Named(name)
		if err != nil {
			return nil, err
		}
		shown = append(shown, pane)
	}
	if len(shown) == 0 || len(shown) > MostPanes {
		return nil, errors.New("a stop shows one pane or two")
	}
	return shown, nil
}

// rank is the order in which settings take effect, however they are written: a
// new matrix or solver clears what belongs to it, and any change to the run starts it again.
func (s setting) rank() int {
	switch {
	case s.name == "matrix" || s.name == "solver":
		return 0
	case stopSettings[s.name] == nil:
		return 1
	case s.name == "at":
		return 2
	}
	return 3
}

func (s *section) apply() error {
	if s.tableIsLate && s.Matrix != nil {
		return s.table.errorf("a table is a new matrix, and is not shown as words; if that is meant, put it " +
			"before them")
	}
	if s.table != nil {
		text, err := s.table.tableText()
		if err != nil {
			return err
		}
		s.newMatrix(&Matrix{at: s.table.place, spec: setup.Spec{Input: "-"}, text: text, headed: s.table.hasHeading()})
	}
	if s.steps != nil {
		s.settings = append(s.settings, setting{place: s.steps.place, name: "run"})
	}
	slices.SortStableFunc(s.settings, func(a, b setting) int { return a.rank() - b.rank() })
	seen := map[string]bool{}
	for _, given := range s.settings {
		if seen[given.name] && given.name != "until" && given.name != "set" {
			return given.errorf("%s is given twice", given.name)
		}
		seen[given.name] = true
		if err := s.set(given); err != nil {
			return given.errorf("%s: %v", given.name, err)
		}
	}
	return nil
}

func (s *section) newMatrix(m *Matrix) {
	s.Stage = Stage{Matrix: m, Options: s.Options, Panes: s.Panes}
}

func (s *section) set(given setting) (err error) {
	if set := stopSettings[given.name]; set != nil {
		return set(&s.Stop, given)
	}
	if given.name == "format" && s.Heading == "" && strings.Trim(given.value, "0123456789") == "" {
		return nil // checkOpening has read it
	}
	s.route = nil
	switch given.name {
	case "matrix":
		if s.table != nil {
			return errors.New("this stop also has a table; keep one of the two")
		}
		s.newMatrix(&Matrix{at: given.place, spec: setup.Spec{Input: given.value}})
		return nil
	case "run":
		s.recording = &recording{at: given.place, path: given.value}
		if s.steps != nil {
			s.recording.text, err = s.steps.tableText()
		}
		return err
	case "solver":
		s.recording = nil
		s.Options = engine.Options{}
		s.Options.Algorithm, err = engine.ParseAlgorithm(given.value)
		return err
	}
	for _, option := range solvers.Settings() {
		if option.Flag == given.name {
			if err := option.Set(&s.Options, given.value); err != nil {
				return err
			}
			return solvers.Validate(s.Options, func(solvers.Setting) string { return "it" })
		}
	}
	for _, flag := range setup.Flags() {
		if settingName(string(flag.Name)) == given.name {
			return s.setFlag(flag, given)
		}
	}
	return errors.New("unknown setting; there are matrix, solver, run, pane, until, at, break, map, lab, view, " +
		"axis, hand, " +
		"and the flags of solve, such as rows and eps")
}

// settingName is what a lesson calls a flag.
func settingName(flag string) string {
	switch flag {
	case "format": // which is the lesson's own
		return "file-format"
	case "algo":
		return "solver"
	}
	return flag
}

func (s *section) setFlag(flag setup.Flag, given setting) (err error) {
	if s.Matrix == nil {
		return errors.New("there is no matrix yet")
	}
	m := &Matrix{at: s.Matrix.at, spec: s.Matrix.spec, text: s.Matrix.text, headed: s.Matrix.headed}
	m.flags = append(slices.Clip(s.Matrix.flags), given)
	m.spec.Edits = slices.Clip(m.spec.Edits)
	m.spec.Holds = slices.Clip(m.spec.Holds)
	s.Matrix = m
	if flag.Switch == nil {
		return flag.Set(&m.spec, given.value)
	}
	*flag.Switch(&m.spec), err = parseSwitch(given.value)
	return err
}
