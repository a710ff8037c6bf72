package cells

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// weight is evidence for a reading, or against it if negative. Weights add up, so no rule comes first. The plain
// table, whose header and labels are its words, has 0.
type weight int

const (
	nudge weight = 1 // breaks a tie
	hint  weight = 2 // decides, with a note
	sign  weight = 4 // decides without one
	proof weight = 8 // holds against targets of the wrong length

	closeCall   weight = 3   // a reading that loses by less is named in a note
	misfit      weight = -6  // for each side whose targets do not fit
	implausible weight = -40 // taken only when an option asks for it
)

// when returns w if the condition holds.
func when(condition bool, w weight) weight {
	if condition {
		return w
	}
	return 0
}

// arrangement is one way to find a matrix in a grid.
type arrangement interface {
	describe() string
	role(job *reading.Job, i, j int) reading.Role

	// allowedBy reports whether the options leave it in the running.
	allowedBy(o reading.Options) bool

	// forcings lists options that may single it out, the simplest first. The exact one, unless nil, is sure to.
	forcings(o reading.Options) (likely []reading.Options, exact *reading.Options)

	// works is false where a sample shows that reading would fail.
	works(job *reading.Job) bool
	lines(job *reading.Job) (rows, cols reading.Lines)

	// read uses the grid up. The matrix gets at least the size that the targets ask for.
	read(job *reading.Job, rows, cols int) (*table.Table, error)
}

// candidate is an arrangement with its evidence.
type candidate struct {
	arrangement
	score      weight // from the file
	fit        weight // from the targets
	misfits    bool
	rows, cols int // what the targets ask for
}

func (c *candidate) total() weight { return c.score + c.fit }

// contest holds all readings of a grid, best first.
type contest struct {
	job    *reading.Job
	grid   *Grid
	all    []*candidate
	winner *candidate
}

// ToTable finds the table or the long form in a grid, and reads it. It uses the grid up.
func ToTable(job *reading.Job, g *Grid) (*table.Table, error) {
	c, err := newContest(job, g)
	if err != nil {
		return nil, err
	}
	job.Describef("%s", g.introduce(c.winner))
	job.Account.Preview = g.preview(func(i, j int) reading.Role { return c.winner.role(job, i, j) })
	job.NoteRepeated(func(row, col int) bool {
		role := c.winner.role(job, g.rowFrom(row+1), col)
		return role == reading.RoleNumber || role == reading.RoleTarget
	})
	c.offerOthers()
	return c.winner.read(job, c.winner.rows, c.winner.cols)
}

func newContest(job *reading.Job, g *Grid) (*contest, error) {
	g.settlePercentages()
	all, err := gather(job, g)
	if err != nil {
		return nil, err
	}
	c := &contest{job: job, grid: g, all: all}
	c.weighContactMap()
	slices.SortStableFunc(c.all, func(a, b *candidate) int { return cmp.Compare(b.score, a.score) })
	c.weighTargets()
	slices.SortStableFunc(c.all, func(a, b *candidate) int { return cmp.Compare(b.total(), a.total()) })
	c.winner = c.bestUnder(job.Options)
	if c.winner == nil {
		return nil, message.BadOptionf("%v names the fields of a long form, which %v rules out",
			message.Columns, message.Format.To(string(job.Format)))
	}
	return c, nil
}

// gather lists the readings that the grid shows by itself, and those that the options describe.
func gather(job *reading.Job, g *Grid) (all []*candidate, err error) {
	f, err := findFrame(g)
	if err == nil {
		headed := f.withSeriesHeader()
		all = longCandidates(headed)
		for _, c := range all {
			c.score += when(headed != f, proof) // as much as that header gives a table
		}
		all = append(wideCandidates(job, f), all...)
	}
	var given []*candidate
	switch {
	case job.Area != nil:
		given, err = rangeCandidates(job, g)
	case job.Columns != "" && g.rows.n > 0:
		given, err = columnCandidates(job, g, f)
	}
	return append(all, given...), err
}

func (c *contest) bestUnder(o reading.Options) *candidate {
	if k := slices.IndexFunc(c.all, func(r *candidate) bool { return r.allowedBy(o) }); k >= 0 {
		return c.all[k]
	}
	return nil
}

// weighTargets takes a pass over the grid for each reading. In a long file it therefore passes over those that are
// well behind one that fits.
func (c *contest) weighTargets() {
	if c.job.Evidence.Rows == nil && c.job.Evidence.Cols == nil {
		return
	}
	var fitting *candidate
	for _, r := range c.all {
		allowed := r.allowedBy(c.job.Options)
		behind := !allowed || fitting != nil && r.score <= fitting.score-closeCall
		var rows, cols reading.Lines
		if (!behind || c.grid.rows.n <= 32*sampleRows) && r.works(c.job) {
			rows, cols = r.lines(c.job)
		}
		r.rows = r.weighSide(c.job.Evidence.Rows, rows)
		r.cols = r.weighSide(c.job.Evidence.Cols, cols)
		if fitting == nil && allowed && !r.misfits {
			fitting = r
		}
	}
	// A flaw in the likeliest reading is to be reported, not read around.
	if first := c.bestUnder(c.job.Options); first != nil && !first.works(c.job) && !isRefusal(first) {
		first.fit = 0
	}
}

func (c *candidate) weighSide(targets reading.Targets, lines reading.Lines) (n int) {
	if targets == nil {
		return 0
	}
	fit, n := targets.Fit(lines)
	c.fit += [...]weight{reading.Misfit: misfit, reading.ByPosition: hint, reading.ByLabel: sign}[fit]
	c.fit -= when(n > lines.N, nudge)
	c.misfits = c.misfits || fit == reading.Misfit
	return n
}

// force returns the simplest options under which r wins.
func (c *contest) force(r *candidate) (reading.Options, bool) {
	o := c.job.Options
	if o.Format == reading.CSV || o.Format == reading.TSV {
		o.Separator = reading.Separator(c.grid.separator)
	}
	o.Format = reading.Detect
	o.Columns = ""
	likely, exact := r.forcings(o)
	for _, o := range likely {
		if c.bestUnder(o) == r {
			return o, true
		}
	}
	if exact == nil {
		return o, false
	}
	return *exact, true
}

// offerOthers lists the readings that work, and names those that came close in a note.
func (c *contest) offerOthers() {
	const mostOthers, mostNotes = 12, 2
	job, best := c.job, c.winner
	seen := []string{c.grid.introduce(best)}
	notes := 0
	for _, r := range c.all {
		summary := c.grid.introduce(r)
		if slices.Contains(seen, summary) || len(seen) > mostOthers || !r.works(job) {
			continue
		}
		rival := r.allowedBy(job.Options)
		if rival && notes == 0 && r.score >= best.score+closeCall && !isTrimmed(best) {
			job.Notef("the targets decided how the file was read; by itself it looks like %s", r.describe())
			notes++
		}
		o, ok := c.force(r)
		if !ok || r.misfits {
			continue
		}
		seen = append(seen, summary)
		job.Offer(summary, o)
		switch {
		case !rival || notes == mostNotes || differsOnlyInValues(r, best):
		case best.misfits && r.score > -2*proof:
			job.Notef("the targets would fit %s; for that, give %v", r.describe(), job.Changes(o))
			notes = mostNotes
		case r.total() > best.total()-closeCall:
			job.Notef("this may also be %s; if so, give %v", r.describe(), job.Changes(o))
			notes++
		}
	}
}

// Verdict is how well a grid reads, for comparing the ways to split a file.
type Verdict struct {
	Summary string // empty if no reading works
	Numbers int    // less the words that look like a number and the next field
	Misfits bool   // with the targets
}

var fragment = regexp.MustCompile(`^\d+[,;|]\pL`)

// Judge tries a grid without reading it.
func Judge(job *reading.Job, g *Grid) Verdict {
	c, err := newContest(job, g)
	if err != nil {
		return Verdict{Misfits: true}
	}
	v := Verdict{Misfits: c.winner.misfits}
	if c.winner.works(job) {
		v.Summary = g.introduce(c.winner)
	}
	for i := range g.rows.n {
		for j := g.fields(i) - 1; j >= 0; j-- {
			if g.kind(i, j) == kindWord && g.separator == Spaces {
				break // numbers further left may be part of a label
			}
			if g.kind(i, j) == kindNumber {
				v.Numbers++
			} else if fragment.MatchString(g.label(i, j)) {
				v.Numbers--
			}
		}
	}
	return v
}
