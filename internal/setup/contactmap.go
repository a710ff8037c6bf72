package setup

import (
	"context"
	"fmt"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/bed"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/words"
)

// Filters are the settings that choose the entries and the lines to be scaled. 0 turns one off.
type Filters struct {
	IgnoreDiagonals int
	MinNonzeros     int
	MadMax          float64
}

// coolerFilters are the defaults of cooler balance.
var coolerFilters = Filters{IgnoreDiagonals: 2, MinNonzeros: 10, MadMax: 5}

// Filters returns the settings in force: those that were given, and under HiC cooler's for the rest.
func (s Spec) Filters() (f Filters) {
	if s.HiC {
		f = coolerFilters
	}
	override(&f.IgnoreDiagonals, s.IgnoreDiagonals)
	override(&f.MinNonzeros, s.MinNonzeros)
	override(&f.MadMax, s.MadMax)
	return f
}

func override[T any](setting, given *T) {
	if given != nil {
		*setting = *given
	}
}

func (s Spec) validateContactMap() error {
	switch {
	case s.Bins == "-":
		return Usagef("%v cannot come from standard input; give a file", binsFlag)
	case s.CisOnly && s.Bins == "":
		return Usagef("%v needs the chromosomes; give a BED file with %v", cisOnlyFlag, binsFlag)
	case s.HiC && (s.Rows != "" || s.Cols != "" || s.Read.Margins || s.Norm != 0 || s.Kernel != 0):
		return Usagef("%v brings each bin's counts to a sum of 1, so it takes no targets, %v or %v; "+
			"give its filters one by one instead", hicFlag, NormFlag, kernelFlag)
	case s.HiC && (s.Holds != nil || s.Round):
		return Usagef("%v gives weights, not a table of counts, so %v and %v cannot be used with it",
			hicFlag, holdFlag, roundFlag)
	case s.Kernel != 0 && s.Filters().MadMax > 0:
		return Usagef("%v compares sums of counts, so it cannot be used with %v", madMaxFlag, kernelFlag)
	}
	return nil
}

// spellOption names the flag that asked for the mirroring, which may be --hic.
func (s Spec) spellOption(setting message.Setting) string {
	if s.HiC && setting.Option == message.Symmetric {
		return hicFlag.String()
	}
	return spellOption(setting)
}

// readBins returns what the bins, or --hic alone, tell the reader of the matrix. It is nil without either.
func (src *source) readBins(ctx context.Context, spec Spec) (m *reading.ContactMap, err error) {
	switch {
	case spec.Bins != "":
		if src.bins, err = bed.Read(ctx, src.input.bins, spec.Read); err != nil {
			return nil, message.Errorf("%v: %w", binsFlag, err)
		}
		return new(src.bins.Evidence()), nil
	case spec.HiC:
		return &reading.ContactMap{}, nil
	}
	return nil, nil
}

func (src *source) placeBins() error {
	if src.bins == nil {
		return nil
	}
	notes, err := src.bins.Place(src.table)
	src.notes = slices.Concat(src.notes, src.bins.Notes, notes)
	if err != nil {
		return message.Errorf("%v: %w", binsFlag, err)
	}
	return nil
}

// chromosome numbers the chromosome of a line. Without bins there is one.
func (s *Setup) chromosome(k int) int {
	if s.source.bins == nil {
		return 0
	}
	return s.source.bins.Chromosome[k]
}

// Ignores reports whether a cell is on an ignored diagonal or, under CisOnly, between two chromosomes.
func (s *Setup) Ignores(i, j int) bool {
	return max(i-j, j-i) < s.Spec.Filters().IgnoreDiagonals || s.Spec.CisOnly && s.chromosome(i) != s.chromosome(j)
}

// checkContactMap refuses what --hic cannot take for counts between bins.
func checkContactMap(d *draft) (undo, error) {
	if !d.Spec.HiC {
		return undo{}, nil
	}
	isSample := strings.HasPrefix(d.Spec.Input, SamplePrefix) // a file has been mirrored
	if t := d.Table; t.Rows != t.Cols {
		return undo{}, fmt.Errorf("%s: %v needs a square map, and this one is %d by %d", d.Name, hicFlag, t.Rows,
			t.Cols)
	}
	for e := range d.Table.Stored {
		if isSample && cmplx.Abs(e.Value-d.At(e.Col, e.Row)) > 1e-9*cmplx.Abs(e.Value) {
			return undo{}, fmt.Errorf("%s: %v needs a symmetric map, but %s differs from its mirror image",
				d.Name, hicFlag, d.Cell(e.Row, e.Col))
		}
		if real(e.Value) < 0 || imag(e.Value) != 0 {
			return undo{}, fmt.Errorf("%s: %s is %s, and %v needs counts",
				d.Name, d.Cell(e.Row, e.Col), words.Value(e.Value), hicFlag)
		}
	}
	if d.source.bins == nil {
		d.notef("Without %v the map is taken as one chromosome; over several, %v masks other bins than cooler does.",
			binsFlag, madMaxFlag)
	}
	return undo{}, nil
}

// ignorePixels fits the factors without some cells. The result has those too, under the same factors.
func ignorePixels(d *draft) (undo, error) {
	t, diagonals := d.Table, d.Spec.Filters().IgnoreDiagonals
	byAppearance := t.RowStart != nil && t.RowLabels != nil && d.source.bins == nil
	switch {
	case diagonals == 0 && !d.Spec.CisOnly:
		return undo{}, nil
	case t.Rows != t.Cols:
		return undo{}, fmt.Errorf("%s: %v needs a square matrix, and this one is %d by %d",
			d.Name, ignoreDiagonalsFlag, t.Rows, t.Cols)
	case byAppearance && (diagonals > 1 || !slices.Equal(t.RowLabels, t.ColLabels)):
		return undo{}, fmt.Errorf("%s: a list of entries by label does not say which lines are neighbours, "+
			"so %v %d needs their order from %v", d.Name, ignoreDiagonalsFlag, diagonals, binsFlag)
	}
	d.leaveOut(d.Ignores)
	var ignored []string
	if diagonals == 1 {
		ignored = append(ignored, "the main diagonal")
	} else if diagonals > 1 {
		ignored = append(ignored, fmt.Sprintf("the first %d diagonals", diagonals))
	}
	if d.Spec.CisOnly {
		ignored = append(ignored, "the entries between chromosomes")
	}
	d.notef("The sums leave out %s, which the result still holds, scaled like the rest.", words.List(ignored))
	return undo{}, nil
}

// times is how often an entry counts towards its line. cooler adds each pixel of a triangle to both of its bins, so
// one on the main diagonal goes to the same bin twice.
func (s *Setup) times(i, j int) int {
	if s.Spec.HiC && i == j {
		return 2
	}
	return 1
}

// doubleDiagonal gives the engine cooler's sums. It needs no undoing, as the factors apply to the user's own values.
func doubleDiagonal(d *draft) (undo, error) {
	if !d.Spec.HiC || d.Spec.Filters().IgnoreDiagonals > 0 {
		return undo{}, nil
	}
	d.entries.Values = slices.Clone(d.entries.Values)
	for i := range d.Table.Rows {
		if k, stored := d.Table.Find(i, i); stored {
			d.entries.Values[k] *= float64(d.times(i, i))
		}
	}
	d.notef("The main diagonal counts twice in each sum, as it does in cooler.")
	return undo{}, nil
}
