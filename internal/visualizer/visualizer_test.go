package visualizer

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/glossary"
	"github.com/matscale/matscale/internal/golden"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/matrixio"
)

var awkwardInputs = []string{
	"outliers", "positive:1", "1,2,3,4,5,6,7\n", "1\n2\n3\n", "infeasible", "triangular:5", "extreme:4", "grid:150",
	"2,0,1\n0,0,0\n1,0,2\n", "0,0\n0,0\n", "1+2i,-3\n4,5\n", ",東京都の港,e\u0301\x1b[2J,👩\u200d🔬\n北海道,1,2,3\n=x,4,5,6\n",
}

func TestEveryScreenFitsEverySize(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(1, 1))
	for k, input := range awkwardInputs {
		d := start(t, scene.Opening{
			Setup: load(t, input), Options: engine.Options{Algorithm: engine.Algorithm((k + 5) % 7), MaxIterations: 60},
			Paused: true,
			Look:   canvas.Look{Depth: canvas.Depth(1 + k%4), ASCII: k%5 == 1},
		})
		for _, keys := range []string{
			"", "e e right", "tab", "tab z", "tab", "tab", "tab", "2", "c tab z", "3", "] down v", "v", "v", "v enter",
			"esc 4", "l x", "5", "6", "v v x > >", "l ] ]", "x [ [ [ [",
			"i", "down", "esc ?", "esc a", "esc m", "o", "esc s", "esc b x enter", "esc w", "esc :", "esc y",
		} {
			d.keys(keys)
			d.resize(20, 8)
			d.resize(80, 24)
			d.resize(20+random.IntN(100), 8+random.IntN(30))
			d.resize(20+random.IntN(281), 8+random.IntN(93))
		}
		d.resize(300, 100)
		d.resize(1, 1)
	}
}

func TestRandomKeysAndClicksNeverBreakTheScreen(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(2, 2))
	words := strings.Fields("i space right right left up down enter enter esc tab backspace n p e E o c C g G : + " +
		"- r b a s f u w y 1 2 3 3 4 5 z ] [ v x t T H J K L l 0 9")
	for _, input := range awkwardInputs {
		d := start(t, scene.Opening{
			Setup:   load(t, input),
			Options: engine.Options{Algorithm: engine.Scaling3, MaxIterations: 20},
		})
		for range 250 {
			at := tea.Mouse{X: random.IntN(d.width), Y: random.IntN(d.height), Button: tea.MouseLeft}
			switch random.IntN(12) {
			case 0:
				d.send(tea.MouseClickMsg(at))
			case 1:
				d.send(tea.MouseMotionMsg(at))
			case 2:
				at.Button = tea.MouseWheelUp
				d.send(tea.MouseWheelMsg(at))
			case 3:
				d.wait()
			default:
				word := words[random.IntN(len(words))]
				if word != ":" || d.dialog != nil { // a typed step could be far away
					d.keys(word)
				}
			}
			d.resize(20+random.IntN(120), 8+random.IntN(35))
		}
	}
}

func TestPanesTileTheBody(t *testing.T) {
	d := paused(t, "table", engine.RAS)
	for w := 20; w <= 300; w++ {
		for h := 8; h <= 100; h++ {
			for tab := range scene.Tabs {
				page := &d.tabs[tab]
				body, area := layChrome(w, h, page, true, 0).body, 0
				panes := page.place(room{Rect: body, scene: d.scene}, false)
				for _, p := range panes {
					area += p.W * p.H
					inside := body.Contains(p.X, p.Y) && body.Contains(p.X+p.W-1, p.Y+p.H-1)
					if p.W < 20 || p.H < 3 || !inside {
						t.Fatalf("%v at %d×%d: pane %+v in %+v", tab, w, h, p, body)
					}
				}
				if area != body.W*body.H || tab == scene.Dashboard && w >= 80 && h >= 24 && len(panes) < 4 {
					t.Fatalf("%v at %d×%d: %d panes cover %d of %d cells", tab, w, h, len(panes), area, body.W*body.H)
				}
			}
		}
	}
}

// With every command held back, keys must answer, and nothing may be pooled or read.
func TestTheInterfaceLeavesAllWorkToCommands(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("mine.csv", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	d := paused(t, "hic", engine.RAS)
	for _, c := range []struct{ keys, atOnce, later string }{
		{"3vvv", "[v] view", "Hessian"},
		{"m", "Gallery", "Synthetic"},
		{"o", "Open a file", "mine.csv"},
	} {
		var held []tea.Cmd
		for _, r := range c.keys {
			held = append(held, d.update(tea.KeyPressMsg{Code: r, Text: string(r)}))
		}
		d.see(c.atOnce)
		if strings.Contains(d.screen(), c.later) {
			t.Errorf("%q shows %q with no command run", c.keys, c.later)
		}
		d.run(tea.Batch(held...))
		d.see(c.later)
	}
}

func TestPausedLeavesNoTimer(t *testing.T) {
	d := start(t, scene.Opening{Setup: load(t, "outliers"), Options: engine.Options{Algorithm: engine.Scaling3}})
	d.wait()
	d.keys("space")
	step := d.scene.Event.Step
	d.wait()
	if d.wait() || d.scene.Event.Step != step {
		t.Error("the run went on, or a timer remains")
	}
}

func TestRewindingShowsTheSamePanes(t *testing.T) {
	d := paused(t, "outliers", engine.Scaling3)
	panes := func() string {
		body := d.chrome().body
		return strings.Join(strings.Split(d.view(), "\n")[:body.Y+body.H], "\n")
	}
	d.keys(": 173 enter")
	want := panes()
	d.keys("c g n n E : 173 enter")
	if panes() != want {
		t.Errorf("got\n%s\nwant\n%s", panes(), want)
	}
}

func TestCommandLineNamesTheMoment(t *testing.T) {
	d := paused(t, "survey", engine.RAS)
	d.keys("3 right enter 7 enter s down down 1e-5 enter b error<0.1 enter n n")
	want := "matscale sample:survey --set 1,2=7 --algo ras --eps 1e-05 --break 'error<0.1' --tab 3 --view " +
		"scaled,1,2,0 --at 4"
	if got := shellLine(d.commandArgs()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	d = paused(t, "hic", engine.RAS)
	d.keys("3 v L J right ] ] n")
	view, err := scene.ParseViewport(d.scene.Viewport.Flag(1))
	again := start(t, scene.Opening{
		Setup:   load(t, "hic"),
		Options: d.scene.Options,
		Tab:     scene.MatrixTab,
		View:    view,
		At:      d.scene.Event.Step,
	})
	if err != nil || again.screen() != d.screen() {
		t.Errorf("reopening gives\n%s\nnot\n%s\n%v", again.screen(), d.screen(), err)
	}
}

func TestSettingsLeaveAGhost(t *testing.T) {
	d := paused(t, "positive:8", engine.Scaling3)
	d.keys("c s down down x enter")
	d.see("must be a number")
	d.keys("esc s right enter")
	d.see("· paper", "before", "no truncation")
}

func TestRemediesAndUndo(t *testing.T) {
	d := paused(t, "2,0,1\n0,0,0\n1,0,2\n", engine.RAS)
	d.see("Row 2 needs 1 and has no entries", "Press [f] to drop the empty lines")
	d.keys("f")
	d.see("Exactly scalable")
	d.keys("3 t 3 enter")
	d.see("rows total 4 but the columns total 2", "rescale the column")
	d.keys("f")
	d.see("Exactly scalable")
	d.keys("u u u 5")
	d.see("has no entries")
}

func TestMatrixTab(t *testing.T) {
	d := paused(t, "table", engine.RAS)
	d.keys("3 x")
	d.see("column   Car", "sum      32", "target   50", "original 3", "scaled   9")
	d.keys("v v v down")
	d.see("Hessian", "∇²f      19") // 9·21/30 + 20·20/40 + 3·27/30

	d = paused(t, "hic", engine.RAS)
	d.keys("3 ] ] ] ] L J")
	d.see("rows 3–8, columns 3–8 of 96×96")
	area := d.panes()[0]
	d.send(tea.MouseClickMsg{X: area.X + area.W/2, Y: area.Y + area.H/2, Button: tea.MouseLeft})
	if v := d.scene.Viewport; v.Row < 4 || v.Row > 6 || v.Col < 4 || v.Col > 6 {
		t.Errorf("a click in the middle chose %+v", v)
	}
}

func TestNoEntryDisappearsWhenPooled(t *testing.T) {
	var file strings.Builder
	file.WriteString("%%MatrixMarket matrix coordinate real general\n3000 3000 3001\n2999 2 1e-200\n")
	for i := 1; i <= 3000; i++ {
		fmt.Fprintln(&file, i, i, 1)
	}
	d := start(t, scene.Opening{Setup: load(t, file.String()), Paused: true, Look: canvas.Look{Depth: canvas.NoColor}})
	if !slices.ContainsFunc(strings.Split(d.screen(), "\n"), func(line string) bool {
		return strings.Contains(line, "· ") && strings.Contains(line, "█") && strings.Contains(line, "≤1e-3")
	}) {
		t.Errorf("the faint corner entry is not drawn:\n%s", d.screen())
	}
}

func TestWritingAsksBeforeReplacingAndSparesTheInput(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("in.csv", []byte("1,2\n3,4\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	d := paused(t, "table", engine.RAS)
	d.keys("m o in.c enter c w down in.csv enter")
	d.see("in.csv 2×2", "never overwritten")
	d.keys("esc w right right enter")
	d.see("to in-trace.csv")
	if trace, _ := os.ReadFile("in-trace.csv"); strings.Count(string(trace), "\n") != d.scene.History.Len()+1 {
		t.Errorf("the trace is %q", trace)
	}
	d.keys("w right right enter")
	d.see("[enter] again")
}

func TestAConvergedSymmetricMatrixIsWrittenSymmetric(t *testing.T) {
	t.Chdir(t.TempDir())
	paused(t, "hic:12", engine.RAS).keys("c w enter")
	written, err := matrixio.ReadFile("hic-scaled.csv")
	if err != nil {
		t.Fatal(err)
	}
	for k, v := range written.Real {
		if mirrored := written.Real[k%12*12+k/12]; v != mirrored {
			t.Fatalf("entry %d is %v, and its mirror image %v", k, v, mirrored)
		}
	}
}

func TestAKeyChoosesAnotherReading(t *testing.T) {
	d := paused(t, "1,1,5\n1,2,7\n2,1,3\n2,2,9\n", engine.RAS)
	d.see("2×2", "Read as")
	d.keys("3 right down i")
	d.see("now:", "or:", "taken as: labels  numbers")
	d.keys("down enter")
	d.see("4×3")
	d.keys("y")
	d.see("--format")
	d.keys("esc 3 right right down down down u")
	d.see("2×2", "original 5")
}

func TestGalleryOpensASampleAtASize(t *testing.T) {
	d := paused(t, "outliers", engine.Scaling3)
	d.keys("m down down down right")
	d.see("Synthetic · exactly scalable · watch with scaling1", "‹ 64 ›")
	d.keys("enter")
	d.see("hessenberg 64×64 · Scaling1")
}

func TestKeyReferenceIsCurrent(t *testing.T) {
	page := "# Keys and symbols\n\nIn the visualizer, `?` lists the keys and `d` opens the glossary.\n"
	for _, g := range newKeys(newTabs()) {
		page += "\n## " + g.title + "\n\n| Keys | Action |\n|---|---|\n"
		for _, b := range g.bindings {
			page += golden.Row("`"+strings.ReplaceAll(b.Help().Key, " ", "` `")+"`", b.Help().Desc)
		}
	}
	page += "\n## Glossary\n\n| Term | Meaning |\n|---|---|\n"
	for _, term := range glossary.Terms() {
		page += golden.Row(term.Name, term.Meaning)
	}
	golden.Check(t, "../../docs/keys.md", page)
}

// BenchmarkFrame moves the cursor, rescales the matrix and draws 140×40 cells. It leaves out the solver's own work.
func BenchmarkFrame(b *testing.B) {
	for _, input := range []string{"outliers", "hic", "grid", "positive:1000", "expander:100000"} {
		for _, tab := range []string{"1", "3", "6", "7"} {
			b.Run(input+"/tab "+tab, func(b *testing.B) {
				d := start(b, scene.Opening{
					Setup: load(b, input), Options: engine.Options{Algorithm: engine.Scaling3}, At: 28,
					Look: canvas.Look{Depth: canvas.TrueColor},
				})
				d.keys(tab)
				d.resize(140, 40)
				for key := "g"; b.Loop(); key = map[string]string{"g": "G", "G": "g"}[key] {
					d.keys(key)
					d.view()
				}
			})
		}
	}
}
