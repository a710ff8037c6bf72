package tour

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
)

const opening = "# Title\n\n- format: 1\n- matrix: sample:table\n\n## Stop\n\n" // a stop's own text begins on line 8

func play(t *testing.T, path, source string) (*Lesson, error) {
	t.Helper()
	l, err := Parse(path, source)
	if err == nil {
		_, err = l.Check(t.Context())
	}
	return l, err
}

func TestAMistakeIsReportedWithItsLine(t *testing.T) {
	for source, want := range map[string]string{
		"":                               "line 1: the file is empty",
		opening + "until: done":          "line 8: until is a setting",
		opening + "See:\n\n|1|2|\n|3|4|": "line 10: a table is a new matrix",
		opening + "<!-- a":               "line 8: this <!-- is never closed",
		opening + "{winner}":             "line 8: {winner}: this needs the pane curves",
		opening + "{weight}":             "line 8: {weight}: only scaling1",
		opening + "- until: done\n## B\n- until: iteration=2": "line 10: the run does not reach iteration=2 after",
		"hello":                                "line 1: a lesson begins with its title",
		"# T\n\n## S\n":                        "line 1: the format's version is missing",
		"# T\n- new: x\n- format: 2\n":         "line 3: this lesson is in format 2",
		"# T\n- format: 1\n":                   "line 2: the lesson has no stops",
		"# T\n- format: 1\n## S\nHi":           "line 3: there is no matrix yet",
		opening + "- solvr: ras":               "line 8: solvr: unknown setting",
		opening + "- solver: rass":             "line 8: solver: unknown",
		opening + "- pane: heat":               "line 8: pane: unknown pane",
		opening + "- eps: -1":                  "line 8: eps:",
		opening + "- at: 1\n- at: 2":           "line 9: at is given twice",
		opening + "- until: truncate":          "line 8: the run ends at step",
		opening + "- at: 9999":                 "line 8: the run ends at step",
		opening + "- at: 1\nWords":             "line 9: leave an empty line",
		opening + "Words\n\n- until: done":     "line 10: until is a setting",
		opening + "One\ntwo {eror}":            "line 9: {eror}: unknown value",
		opening + "{error":                     "line 8: this { is never closed",
		opening + "{sum row Nowhere}":          "line 8: {sum row Nowhere}: the matrix has no row Nowhere",
		opening + "Why?\n- [ ] a\n- [ ] b":     "line 6: this stop's question has no right answer",
		opening + "caf\xe9":                    "line 8: this is not UTF-8",
		opening + "```\n1,2":                   "line 8: this ``` is never closed",
		opening + "|1|2|\n|-|-|\n|3|4|\n|5|":   "line 11: this row has 1 cells",
		opening + "|1|2|\n|-|-|\n|3|4|\n|5|x|": "line 11",
		opening + "- rows: 1,2":                "line 8: the setting rows",
		opening + "- matrix: none.csv":         "line 8: none.csv: no such file",
		opening + "- matrix: -":                "line 8: a lesson cannot read standard input",
		opening + "- matrix: .":                "line 8: . is not an ordinary file",
		opening + "- rows: .":                  "line 4: . is not an ordinary file",
		opening + "- output: x.csv":            "line 8: output: unknown setting",

		opening + "- matrix: sample:positive:4000":                                        "too large for a lesson",
		opening + "- matrix: sample:positive\n- pane: laws\n- lab: vary=size,values=4000": "too large for a lesson",
		opening + "- matrix: sample:triangular:3\n- until: done": "line 9: the run has " +
			"not reached",
	} {
		if _, err := play(t, "my.md", source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", source, err, want)
		}
	}
}

func TestOtherWaysToWriteMarkdown(t *testing.T) {
	const source = "Title\n=====\n\n* format: 1\n\n**a** | b\n:--|--:\n1 | 2\n3 | 4\n\nOne\n---\n\n{sum column A}\n\n" +
		"1. [ ] no\n2. [x] yes\n\n##Two\n\n```python\nu = {r} / K\n```\n1. first\n2. second\n"
	l, err := play(t, "my.md", source)
	if err != nil || len(l.Stops) != 3 {
		t.Fatalf("%v in %+v", err, l)
	}
	one, two := l.Stops[0], l.Stops[2]
	if l.Title != "Title" || one.Heading != "One" || !one.Choices[1].Right || two.Heading != "Two" ||
		len(two.Paragraphs) != 3 || two.Paragraphs[0][0].Text != "u = {r} / K" {
		t.Errorf("it is read as %+v", l.Stops)
	}
}

func TestPathsStartFromTheLessonsFolder(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{"a b.csv": "1,2\n3,4\n", "r.txt": "3\n1\n", "b.bed": "X 0 5\nX 5 9\n"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	l, err := play(t, filepath.Join(folder, "my.md"),
		opening+"- rows: r.txt\n- matrix: a b.csv\n- cols: 2,2\n- bins: b.bed\n")
	if err != nil {
		t.Fatal(err)
	}
	s, _ := l.Stops[0].Matrix.Load(t.Context())
	if r, c := s.Problem.Targets(); r[0] != 3 || c[1] != 2 || s.At(1, 0) != 3 || s.Table.RowLabels[1] != "X:5-9" {
		t.Errorf("the targets are %v and %v", r, c)
	}
}

func TestTheManualsExampleReadsAsItSays(t *testing.T) {
	manual, err := os.ReadFile("../../docs/lessons.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range append(panes.Names(), ValueNames()...) {
		if !regexp.MustCompile("`{?" + name + "[`} ]").Match(manual) {
			t.Errorf("the manual leaves out %s", name)
		}
	}
	example := string(regexp.MustCompile("(?s)```markdown\n(.*?)```").FindSubmatch(manual)[1])
	for _, source := range []string{example, "\ufeff" + strings.ReplaceAll(example, "\n", " \r\n")} {
		l, err := play(t, "my.md", source)
		if err != nil || len(l.Stops) != 3 {
			t.Fatalf("%v in %+v", err, l)
		}
		s, _ := l.Stops[0].Matrix.Load(t.Context())
		subject, _ := scene.NewSubject(s, 1e-8)
		// The rows are multiplied by 50/100 and 50/200, which leaves Tea with 49.5 + 0.25.
		said := l.Stops[0].Paragraphs[0].Say(&scene.Scene{
			Subject: subject,
			Moment:  scene.Moment{Scaled: subject.Start},
		})
		if said[1].Text != "49.8" || s.Label(setup.Rows, 1) != "South" {
			t.Errorf("the first stop says %v", said)
		}
		result, _ := engine.Solve(t.Context(), s.Problem, l.Stops[0].Options)
		faster, _ := engine.Solve(t.Context(), s.Problem, l.Stops[2].Options)
		if last := l.Stops[2]; result.Iterations <= 10 || faster.Passes > result.Passes/2 ||
			last.Options.Algorithm != engine.Newton || last.route != nil {
			t.Errorf("RAS takes %d iterations, and the last stop is %+v", result.Iterations, last)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, l := range Lessons() {
		f.Add(l.Source)
	}
	f.Add(opening + "\x1b[31m `\x07` {sum row \x1b}")
	f.Fuzz(func(t *testing.T, source string) {
		l, err := Parse("my.md", source)
		shown := ""
		if err != nil {
			shown = err.Error()
		} else {
			shown = l.Title + l.Stops[0].Heading
		}
		if strings.ContainsAny(shown, "\x1b\x07\n") {
			t.Errorf("a control character reaches the screen in %q", shown)
		}
	})
}

func TestAStoredLessonOfFormat1OpensWhole(t *testing.T) {
	l, err := Open(filepath.Join("testdata", "format1.md"))
	if err == nil {
		_, err = l.Check(t.Context())
	}
	if err != nil || len(l.Stops) != 6 {
		t.Fatalf("%v in %+v", err, l)
	}
	if stops := l.Stops; !stops[0].ByHand || !stops[1].Choices[1].Right || stops[3].Options.Rho != 3 ||
		stops[4].Map.Radius != 1 || stops[5].recording == nil {
		t.Errorf("it is read as %+v", stops)
	}
}
