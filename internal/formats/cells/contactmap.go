package cells

import (
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/reading"
)

// weighContactMap settles how a list of pixels counts its bins. That leaves its standing against a table as it was.
func (c *contest) weighContactMap() {
	m := c.job.Evidence.Map
	if m == nil {
		return
	}
	for _, r := range c.all {
		l, isLong := r.arrangement.(*longForm)
		if !isLong || l.hasWords() {
			continue
		}
		names, from0, from1 := l.weighCountings()
		own := map[reading.Format]weight{
			reading.LabelledTriplets: names, reading.TripletsFrom0: from0, reading.TripletsFrom1: from1,
		}[l.counting]
		if base, _ := l.binBase(m); l.counting != reading.LabelledTriplets && l.base() == base {
			r.score += max(names, from0, from1) - own
		} else {
			r.score -= proof
		}
	}
}

// binBase returns the index of the first bin, and why it was chosen if it is a guess.
func (l *longForm) binBase(m *reading.ContactMap) (base int, guess string) {
	rows, cols := l.indexSpan(l.row[0]), l.indexSpan(l.col[0])
	switch {
	case min(rows.least, cols.least) == 0:
		return 0, ""
	case m.Bins > 0 && max(rows.most, cols.most) >= m.Bins, l.size != nil:
		return 1, ""
	case naming.PairOf(l.name(l.row[0]), l.name(l.col[0])) == naming.Bins:
		return 0, ""
	case m.Numbered:
		return m.First, "as the bins' ids do"
	case m.Bins > 0:
		return 0, "as cooler's do"
	}
	return 1, ""
}

// fitContactMap returns the least size of a list of pixels, whose last bins may be empty, and owns up to a guess.
func (l *longForm) fitContactMap(job *reading.Job) (bins int) {
	m := job.Evidence.Map
	if m == nil || l.counting == reading.LabelledTriplets {
		return 0
	}
	isForced := job.Format == reading.TripletsFrom0 || job.Format == reading.TripletsFrom1
	if base, guess := l.binBase(m); guess != "" && base == l.base() && !isForced {
		other := []reading.Format{reading.TripletsFrom1, reading.TripletsFrom0}[base]
		job.Notef("no index is 0 or %d, so they were taken to count from %d, %s; if not, give %v",
			m.Bins, base, guess, message.Format.To(string(other)))
	}
	return m.Bins
}
