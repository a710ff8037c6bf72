package visualizer

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

const maxFrames = 300

// shootRun takes the run as playback tells it: the frames of a stretch share its sentence, and the time to read it.
func (s *studio) shootRun() error {
	m := s.m
	if s.at >= 0 || len(m.breakpoints) > 0 {
		if err := s.goToMoment(); err != nil {
			return err
		}
	}
	opening := m.scene.Event.Step
	story, err := s.tellRun(opening)
	if err != nil {
		return err
	}
	if err := s.seek(story[len(story)-1].to); err != nil {
		return err
	}
	s.noteIfCutShort()
	events := m.scene.Event.Step + 1
	steps := thin(m.scene.History, story, opening, m.atBreakpoint())
	if len(steps) < events {
		s.note(fmt.Sprintf("The run is thinned to %d of its %s steps, among them the first of each kind and the last.",
			len(steps), words.Count(events)))
	}
	s.film.First = slices.Index(steps, opening)
	for _, told := range story {
		count, _ := slices.BinarySearch(steps, told.to+1)
		if err := s.shootStretch(told, steps[:count]); err != nil {
			return err
		}
		steps = steps[count:]
	}
	return nil
}

func (s *studio) shootStretch(told *telling, steps []int) error {
	s.m.story.now = told // which chooses presenter mode's pane
	subject, _ := slices.BinarySearch(steps, told.subject)
	for k, step := range steps {
		if err := s.seek(step); err != nil {
			return err
		}
		if err := s.capture(); err != nil {
			return err
		}
		frame := s.lastFrame()
		frame.Told = plain(told.sentence)
		frame.Hold = leadTime
		if k >= subject {
			frame.Hold = max(readingTime(told.sentence)/time.Duration(len(steps)-subject)+time.Millisecond, frameTime)
		}
		if s.shot.Pane == nil { // the page sets the sentence itself
			frame.Cells = frame.Cells.Sub(0, 0, frame.Cells.W, s.m.chrome().narration.Y)
		}
	}
	return nil
}

// tellRun returns the stretches up to the end of the run or of the budget, and at least up to a step.
func (s *studio) tellRun(atLeast int) ([]*telling, error) {
	if err := s.seek(0); err != nil {
		return nil, err
	}
	m := s.m
	story := []*telling{newTelling(atCursor(m.scene))}
	ahead := scout{ctx: m.ctx, session: m.session, scene: *m.scene}
	ahead.breakpoint = func(stepper.History, int) bool { return false }
	for {
		h, step := ahead.scene.History, story[len(story)-1].to
		if h.Mark(step).Kind == engine.KindDone || step >= atLeast && s.spent(h, step) {
			return story, nil
		}
		ahead.scene.Event.Step = step
		told, err := ahead.next()
		if err != nil {
			return nil, err
		}
		story = append(story, told)
	}
}

// thin chooses at most maxFrames steps of the story, in order, giving places to the most wanted first.
func thin(h stepper.History, story []*telling, opening int, breakpoint stepper.Condition) []int {
	last := story[len(story)-1].to
	chosen := map[int]bool{0: true, opening: true, last: true}
	// offer takes as many new steps as it may, evenly spread.
	offer := func(steps []int, most int) {
		steps = slices.DeleteFunc(steps, func(step int) bool { return chosen[step] })
		count := min(len(steps), most, maxFrames-len(chosen))
		for k := range count {
			chosen[steps[k*len(steps)/count]] = true
		}
	}

	type sort struct {
		kind  engine.Kind
		phase engine.Phase
	}
	seen := map[sort]bool{}
	var firsts, hits, subjects, ends []int
	for step := range last + 1 {
		if mark := h.Mark(step); !seen[sort{mark.Kind, mark.Phase}] {
			seen[sort{mark.Kind, mark.Phase}] = true
			firsts = append(firsts, step)
		}
		if breakpoint(h, step) {
			hits = append(hits, step)
		}
	}
	longest := 0
	for _, told := range story {
		subjects = append(subjects, told.subject)
		ends = append(ends, told.to)
		longest = max(longest, told.to-told.from)
	}
	offer(firsts, maxFrames)
	offer(hits, maxFrames/4)
	offer(subjects, maxFrames)
	offer(ends, maxFrames)

	// Every stretch plays for about as long, so each is halved in turn.
	for parts := 2; parts <= 2*longest && len(chosen) < maxFrames; parts *= 2 {
		var between []int
		for _, told := range story {
			for k := range parts {
				between = append(between, told.from+k*(told.to-told.from)/parts)
			}
		}
		offer(slices.Compact(between), maxFrames)
	}
	return slices.Sorted(maps.Keys(chosen))
}
