package visualizer

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/glossary"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/study"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/stepper"
)

// atStopOf opens the last page under a heading, or with first set the first.
func atStopOf(t *testing.T, lesson, heading string, first bool) *driver {
	t.Helper()
	number, err := tour.Find(lesson)
	if err != nil {
		t.Fatal(err)
	}
	at := place{number: number - 1, stop: -1}
	for k, stop := range tour.Lessons()[at.number].Stops {
		if stop.Heading == heading && (at.stop < 0 || !first) {
			at.stop = k
		}
	}
	d := start(t, scene.Opening{Lesson: 1})
	d.run(d.goToStop(tour.Lessons(), at, 0))
	return d
}

// said returns a stop's words, and the same with all but the bold ones blanked.
func (d *driver) said() (all, bold string) {
	stop := d.lesson.stop()
	texts := append(slices.Clip(stop.Paragraphs), stop.Experiment)
	for _, choice := range stop.Choices {
		texts = append(texts, choice.Text)
	}
	for _, text := range texts {
		for _, span := range append(text.Say(d.scene), tour.Span{Text: " "}) {
			all += span.Text
			if span.Bold {
				bold += span.Text
			} else {
				bold += " "
			}
		}
	}
	return all, bold
}

func termsIn(text string) (names []string) {
	for _, term := range glossary.In(text, func(s string) string { return s }) {
		if !strings.ContainsAny(term.Name, "✚▲■") { // marks differ from pane to pane, and each pane labels its own
			names = append(names, term.Name)
		}
	}
	return names
}

// A term is introduced by being written in bold. Until then neither a stop's words nor its panes may use it.
func TestTheTourPlaysAndExplainsItsWordsFirst(t *testing.T) {
	d := start(t, scene.Opening{Lesson: 1})
	d.resize(80, 24)
	var known []string
	for _, l := range tour.Lessons() {
		var onScreen []string
		for k := range l.Stops {
			all, bold := d.said()
			known = append(known, termsIn(bold)...)
			for _, name := range termsIn(all) {
				if !slices.Contains(known, name) {
					t.Errorf("%s, stop %d, says %q before its meaning", l.Name, k+1, name)
				}
			}
			rows := strings.Split(d.screen(), "\n")
			body := d.chrome().body
			onScreen = append(onScreen, termsIn(strings.Join(rows[body.Y:body.Y+body.H], "\n"))...)
			if strings.Contains(all, tour.Absent) || len(d.lessonLines()) > 6 || d.dialog != nil {
				t.Errorf("%s, stop %d, is not all there, or too long:\n%s", l.Name, k+1, d.screen())
			}
			t.Log("\n" + d.screen())
			d.keys(". enter") // wandering off must not derail the next stop
		}
		for _, name := range slices.Compact(slices.Sorted(slices.Values(onScreen))) {
			if !slices.Contains(known, name) {
				t.Errorf("%s shows %q before the lesson that introduces it", l.Name, name)
			}
		}
	}
	d.see("That was the last stop")
}

// The lessons take their numbers from the run. This checks the words around them.
func TestLessonsSayWhatHappens(t *testing.T) {
	type now = *scene.Scene
	passes := func(s now, a engine.Algorithm) float64 {
		k := slices.IndexFunc(s.Race.Field, func(e stepper.Entrant) bool { return e.Algorithm == a })
		return s.Race.Field[k].Laps[len(s.Race.Field[k].Laps)-1].Passes
	}
	exponent := func(s now, k int) float64 { return s.Lab.Findings.Fit(s.Lab.Findings.Series[k]).Exponent }
	for _, claim := range []struct {
		lesson, heading, words string
		holds                  func(now) bool
	}{
		{"by-hand", "Rows first", "spoils the other by less", func(s now) bool {
			miss, _ := s.Miss()
			return miss < s.History.Mark(0).Error/2
		}},
		{"impossible", "Zeros stay zeros", "the error is stuck", func(s now) bool {
			return s.Event.Error > 0.999*s.History.Mark(100).Error
		}},
		{"slow", "Two blocks", "over 10,000", func(s now) bool { return s.Event.Iteration > 10_000 }},
		{"box", "The catch", "the ball holds δ back", func(s now) bool { return s.Call.Round.Step.Reach < 1.5 }},
		{"mwubasic", "One round", "still weights leave the average out", func(s now) bool {
			return s.Call.Round.Number > 5 && s.Call.Round.Average.Reach > 0.98*s.Call.First.Reach
		}},
		{"mwubasic", "Why it must", "the steps shrink and the average comes down", func(s now) bool {
			return s.Call.First.Reach > 2*s.Call.Round.Step.Reach && s.Call.Round.Average.Reach < 2
		}},
		{"box", "What the ball saves", "sliding costs more, and more for each digit", func(s now) bool {
			return exponent(s, 1) > exponent(s, 0)
		}},
		{"mwufull", "Truncation", "half the cap, half the rounds", func(s now) bool {
			return math.Abs(exponent(s, 0)-1) < 0.15
		}},
		{"mwufull", "A cut", "f falls steeply", func(s now) bool {
			return s.Event.Vars.Slope < -0.1
		}},
		{"mwufull", "A recursion", "f is nearly flat", func(s now) bool {
			return s.Event.Vars.Slope > -1e-2 && len(s.Event.Columns) > 1
		}},
		{"mwufull", "Turn it all off", "they save more as n grows", func(s now) bool {
			return exponent(s, 0) < exponent(s, 1)-0.1
		}},
		{"race", "An easy matrix", "RAS wins", func(s now) bool {
			return passes(s, engine.RAS) < min(passes(s, engine.Scaling0), passes(s, engine.Scaling3))
		}},
		{"headline", "The worst case", "ten times, against a fixed amount", func(s now) bool {
			return exponent(s, 0) > 0.95 && exponent(s, 2) < 0.3
		}},
		{"choose", "Easy: RAS", "nothing beats it", func(s now) bool {
			return passes(s, engine.RAS) == passes(s, s.Race.Order()[0].Algorithm)
		}},
		{"choose", "What is proved", "each law is within its bound", func(s now) bool {
			f := s.Lab.Findings
			return !slices.ContainsFunc(f.Series, func(one study.Series) bool {
				proved, ok := f.Proved(one)
				return ok && f.Fit(one).Law == study.Power && f.Fit(one).Exponent > proved
			})
		}},
	} {
		if d := atStopOf(t, claim.lesson, claim.heading, claim.heading == "What is proved"); !claim.holds(d.scene) {
			t.Errorf("%s: %q is not so:\n%s", claim.lesson, claim.words, d.screen())
		}
	}
}

func TestLessonExperimentsHaveTheirAnswers(t *testing.T) {
	d := atStopOf(t, "by-hand", "The puzzle", true)
	d.see("North", "sum is 10,", "too small")
	d.keys("34")
	d.see("sum is 340,", "too large")
	d.keys("backspace")
	d.see("it fits")
	d.keys("down down down 0.5")
	d.see("column Bus", "sum is 10.5,") // (3·6 + 2 + 1)/2
	d.keys("enter 9 1")
	d.see("Not so. The answer: They slip.")
	d.keys("backspace 2")
	d.see("Right: They slip.")

	d = atStopOf(t, "box", "A model of f", true)
	d.see("They agree")
	d.keys(">>>>>")
	d.see("The model lies")

	d = atStopOf(t, "box", "The catch", true)
	d.keys("up up")
	d.see("Not part of the run")

	for lesson, heading := range map[string]string{"mwubasic": "One round", "mwufull": "Inside the recursion"} {
		d = atStopOf(t, lesson, heading, true)
		d.keys("enter")
		answer := d.scene.Event.Step
		d = atStopOf(t, lesson, heading, true)
		d.keys("space")
		for d.playing {
			d.wait()
		}
		if d.scene.Event.Step != answer {
			t.Errorf("%s plays to step %d, and its answer is at %d", heading, d.scene.Event.Step, answer)
		}
	}

	d = atStopOf(t, "mwufull", "Turn it all off", true)
	before := d.scene.Count(engine.KindRound)
	d.keys("O")
	if after := d.scene.Count(engine.KindRound); after < 2*before || d.scene.Count(engine.KindTruncate) > 0 {
		t.Errorf("with the branches off there are %d rounds, against %d", after, before)
	}
	d.keys("2")
	d.see("Variables", "back to the lesson")
	d.keys("esc")
	d.see("Turn it all off")
}

func TestAMomentAddedToALessonPlaysBack(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("talk", 0o700); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join("talk", "one.md")
	d := paused(t, "outliers", engine.Scaling3)
	d.keys("e e e A #Look space {iteration} up " + path + " enter")
	d.see("Added stop 1")
	first := d.scene.Event.Step
	d.keys("3 enter 7 enter right 6 x A {oops} enter")
	d.see("Nothing was written", "{oops}: unknown")
	d.keys("esc A Edited enter")
	d.see("Added stop 2")
	want := d.scene

	d = start(t, scene.Opening{LessonFile: path})
	d.see("#Look")
	if d.scene.Event.Step != first {
		t.Errorf("the first stop is at step %d, not %d", d.scene.Event.Step, first)
	}
	d.keys("enter")
	d.see("Edited", "Landscape")
	if d.scene.Event.Error != want.Event.Error || d.scene.Landscape.Radius != want.Landscape.Radius {
		t.Errorf("the second stop is not the moment that was added:\n%s", d.screen())
	}
}
