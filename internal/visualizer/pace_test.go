package visualizer

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/solvers"
	"github.com/matscale/matscale/internal/words"
)

func playing(tb testing.TB, input string, o engine.Options) *driver {
	tb.Helper()
	return start(tb, scene.Opening{Setup: load(tb, input), Options: o})
}

// said is a sentence, with the time and the steps for which it was on screen.
type said struct {
	text         string
	since, until time.Duration
	from, to     int
	pane         scene.Pane
}

// listen plays for some time, or to the end, and returns each sentence that gave way to another.
func (d *driver) listen(limit time.Duration) (all []said) {
	d.Helper()
	now := said{}
	for {
		text, step := d.sentence(d.scene, d.scene.Sentence), d.scene.Event.Step
		pane := d.panes()[0].pane
		if text != now.text {
			if now.text != "" {
				now.until = d.now
				all = append(all, now)
			}
			now = said{text: text, since: d.now, from: step, pane: pane}
		}
		if pane != now.pane {
			d.Fatalf("the pane changed under %q", text)
		}
		now.to = step
		if d.now > limit || !d.playing || !d.wait() {
			return all
		}
	}
}

func TestEverySentenceStaysUntilItCanBeRead(t *testing.T) {
	symbols := regexp.MustCompile(`[δατρε∇ᵀ]|line \d|NaN|Inf|%!|Iterations? 0`)
	for k, solver := range solvers.All() {
		for j, input := range []string{"outliers", "table", "triangular:5", "infeasible", "valley", "extreme:4"} {
			o := engine.Options{Algorithm: solver.Algorithm, MaxIterations: 300}
			if (k+j)%5 == 4 {
				o.Profile = engine.Paper
			}
			d := playing(t, input, o)
			d.resize(1, 1) // which is quick to draw
			d.keys("P " + []string{"", "++++", "--", ""}[(k+j)%4])
			all := d.listen(40 * time.Second)
			for n, s := range all {
				need := max(2500*time.Millisecond, time.Duration(len(strings.Fields(s.text)))*(time.Second/3))
				crowded := n >= 11 && s.since-all[n-11].since < 20*time.Second
				if s.until-s.since < need || crowded || symbols.MatchString(s.text) {
					t.Errorf("%s on %s: %q from %v to %v", solver.Title, input, s.text, s.since, s.until)
				}
			}
			if len(all) < 2 && d.scene.Event.Step > 1 {
				t.Errorf("%s on %s says only %v", solver.Title, input, all)
			}
		}
	}
}

func TestStretchesTellTheEventsUnderThem(t *testing.T) {
	checked := map[string]int{}
	for _, a := range []engine.Algorithm{engine.Scaling3, engine.Scaling1, engine.RAS, engine.Scaling0} {
		o := engine.Options{Algorithm: a, Vectors: true, MaxIterations: 200}
		d := playing(t, "outliers", o)
		d.resize(1, 1)
		run, err := engine.NewRun(d.scene.Setup.Problem, o)
		if err != nil {
			t.Fatal(err)
		}
		events := slices.Collect(run.Events(t.Context()))
		for _, s := range d.listen(time.Minute)[1:] {
			t.Logf("%v %d-%d %s", s.since.Round(time.Second/10), s.from, s.to, s.text)
			for form, want := range retell(events[s.from-1], events[s.from:s.to+1]) {
				if got := regexp.MustCompile(form).FindStringSubmatch(s.text); got != nil {
					checked[form]++
					if strings.Join(got[1:], " ") != want {
						t.Errorf("%v, steps %d to %d: %q, but the events give %s", a, s.from, s.to, s.text, want)
					}
				}
			}
		}
	}
	if len(checked) != 7 {
		t.Errorf("only these forms were met: %v", checked)
	}
}

// retell returns the numbers that each form of sentence must hold.
func retell(before engine.Event, events []engine.Event) map[string]string {
	of := func(kind engine.Kind) []engine.Event {
		return slices.DeleteFunc(slices.Clone(events), func(e engine.Event) bool { return e.Kind != kind })
	}
	last, moves := events[len(events)-1], of(engine.KindIterate)
	forms := map[string]string{
		`error \w+ from (\S+) to (\S+)\.$`:    words.Brief(before.Error) + " " + words.Brief(last.Error),
		`overshoots (\d+) times`:              fmt.Sprint(len(of(engine.KindRestart))),
		`^Warm start, up to (\d+) of 8 steps`: fmt.Sprint(len(moves)),
	}
	if len(moves) > 0 {
		forms[`^Iterations (\d+) \w+ (\d+):`] = fmt.Sprint(moves[0].Iteration, moves[len(moves)-1].Iteration)
		kept := math.Pow(last.Error/before.Error, 1/float64(len(moves)))
		forms[`removes (\S+)% of`] = words.Number(100-100*kept, 2)
	}
	if rounds := of(engine.KindReweight); len(rounds) > 0 {
		end := rounds[len(rounds)-1]
		heaviest := slices.Index(end.Weights, end.Vars.MaxWeight)
		forms[`^Rounds (\d+) \w+ (\d+): column (\d+) .* reaches (\S+)\.$`] = fmt.Sprintf("%d %d %d %.3g",
			rounds[0].Round, end.Round, heaviest+1, end.Vars.MaxWeight)
	}
	if last.Kind == engine.KindTruncate {
		forms[`reaches (\S+) times the box`] = fmt.Sprintf("%.3g", last.Vars.Reach/last.Vars.Radius)
	}
	return forms
}

func TestDefaultRunWelcomesAndShowsEveryPhaseInHalfAMinute(t *testing.T) {
	d := playing(t, "outliers", engine.Options{Algorithm: engine.Scaling3})
	d.resize(80, 24)
	d.see("The goal", "Press [t] for a tour", "[d] glossary")
	shown := map[string]time.Duration{}
	for d.now < 31*time.Second {
		screen, since := d.screen(), d.now
		if d.scene.History.Len() != d.scene.Event.Step+1 {
			t.Fatalf("at step %d the timeline knows of %d", d.scene.Event.Step, d.scene.History.Len())
		}
		d.wait()
		for _, phase := range []string{"[warm start]", "[MWUfull]", "[truncation]", "[MWUbasic]"} {
			if strings.Contains(screen, phase) {
				shown[phase] += d.now - since
			}
		}
	}
	for phase, duration := range shown {
		if len(shown) < 4 || duration < 2*time.Second {
			t.Errorf("%s showed for %v, of %v", phase, duration, shown)
		}
	}
	d.keys("t")
	d.see("Lesson 1 of")
}

func TestLookingAheadSkipsNoBreakpointAndSpoilsNothing(t *testing.T) {
	d := playing(t, "outliers", engine.Options{Algorithm: engine.Scaling3})
	d.resize(1, 1)
	d.keys("b cut enter ++++")
	for _, want := range []int{51, 71, 91, 95} {
		for d.wait() {
		}
		if d.keys("g G"); d.scene.Event.Step != want {
			t.Fatalf("stopped at %d, not %d", d.scene.Event.Step, want)
		}
		d.keys("space")
	}
}

func TestPresenterModeFollowsTheActionUntilPinned(t *testing.T) {
	d := start(t, scene.Opening{
		Setup: load(t, "outliers"), Options: engine.Options{Algorithm: engine.Scaling3}, Present: true,
	})
	d.resize(40, 16)
	want := map[string]scene.Pane{
		"The goal": panes.Heatmap, "Warm start": panes.Gradient, "Rounds": panes.Weights, "Truncation": panes.Steps,
	}
	for _, s := range d.listen(22 * time.Second) {
		for opening, pane := range want {
			if strings.HasPrefix(s.text, opening) && s.pane == pane {
				delete(want, opening)
			}
		}
	}
	if len(want) > 0 || len(d.panes()) != 1 || !slices.Contains(d.commandArgs(), "--present") {
		t.Errorf("not shown: %v, in %d panes, reopened by %v", want, len(d.panes()), d.commandArgs())
	}
	d.keys("tab")
	pinned := d.panes()[0].pane
	for _, s := range d.listen(time.Minute) {
		if s.pane != pinned {
			t.Errorf("%q moved the pinned pane", s.text)
		}
	}
	d.keys("esc esc")
	d.resize(80, 24)
	d.see("Dashboard")
}

func TestEachActOfTheDemoEndsItsRunUntilAKey(t *testing.T) {
	d := start(t, scene.Opening{Demo: true})
	for k := range len(acts) + 1 {
		act, since, done := acts[k%len(acts)], d.now, false
		d.resize(80, 24)
		d.see(act.title)
		d.resize(1, 1)
		for d.demo.number == k {
			done = d.scene.Done() && d.scene.Status == engine.Converged
			d.wait()
		}
		t.Log(act.title, d.now-since)
		if !done && !d.tabs[act.tab].still || d.now-since > time.Minute {
			t.Errorf("%q took %v; converged: %v", act.title, d.now-since, done)
		}
	}
	name := d.scene.Setup.Name
	for d.keys("+"); d.wait(); {
		if d.scene.Setup.Name != name {
			t.Fatal("the demo went on after a key")
		}
	}
}

func TestSettingsShowTheValuesInForce(t *testing.T) {
	d := paused(t, "positive:27", engine.Scaling3)
	value := func(label, want string) {
		t.Helper()
		if !regexp.MustCompile(" " + label + " +" + regexp.QuoteMeta(want) + " ").MatchString(d.screen()) {
			t.Errorf("%s is not %s in\n%s", label, want, d.screen())
		}
	}
	d.keys("s")
	value("radius R", "0.25")
	value("ρ", "3") // ∛27
	value("diameter N", "none")
	d.keys("right")
	value("radius R", "0.03125")
	value("ρ", "30")
	value("K", "19") // ⌈ln 10⁸⌉
	value("diameter N", words.Number(d.scene.Diameters.Positive, 4))
	d.keys("down down 1e-3")
	value("K", "7")
}

func TestGlossaryBeginsWithTheWordsOnScreen(t *testing.T) {
	d := paused(t, "outliers", engine.Scaling3)
	d.keys(": 92 enter d")
	screen := d.screen()
	_, rest, _ := strings.Cut(screen, "In the sentence")
	if first, _, _ := strings.Cut(rest, "On the screen"); !strings.Contains(first, "counting no more of a long step") {
		t.Errorf("truncation does not come first:\n%s", screen)
	}
}
