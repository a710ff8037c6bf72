package setup_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/setup"
)

type contactMap struct {
	counts     [][]float64
	chromosome []int
}

func randomMap(r *rand.Rand) (m contactMap) {
	var coverage []float64
	for c := range 1 + r.IntN(3) {
		for range 9 + r.IntN(6) {
			m.chromosome = append(m.chromosome, c)
			coverage = append(coverage, []float64{0, 0.03, 0.2, 1}[min(r.IntN(16), 3)]*(1+r.Float64()))
		}
	}
	for range coverage {
		m.counts = append(m.counts, make([]float64, len(coverage)))
	}
	for i, a := range coverage {
		for j, b := range coverage[:i+1] {
			m.counts[i][j] = math.Floor(a * b * 200 * r.Float64() / float64(1+i-j))
			m.counts[j][i] = m.counts[i][j]
		}
	}
	return m
}

func (m contactMap) bed(k int) string {
	return fmt.Sprintf("chr%d\t%d\t%d", m.chromosome[k], 100*k, 100*k+100)
}

// bins writes a BED file, with ids unless first is negative.
func (m contactMap) bins(first int) string {
	var text strings.Builder
	for k := range m.counts {
		text.WriteString(m.bed(k))
		if first >= 0 {
			fmt.Fprint(&text, "\t", first+k)
		}
		text.WriteString("\n")
	}
	return text.String()
}

// pixels lists the upper triangle, or all of the map.
func (m contactMap) pixels(name func(k int) string, whole bool) string {
	var text strings.Builder
	for i, row := range m.counts {
		for j, count := range row {
			if count > 0 && (whole || j >= i) {
				fmt.Fprintf(&text, "%s\t%s\t%g\n", name(i), name(j), count)
			}
		}
	}
	return text.String()
}

func (m contactMap) dense() string {
	var text strings.Builder
	for _, row := range m.counts {
		fmt.Fprintln(&text, strings.Trim(fmt.Sprint(row), "[]"))
	}
	return text.String()
}

func from(first int) func(int) string { return func(k int) string { return fmt.Sprint(first + k) } }

// times is how often a pixel counts towards its row.
func (m contactMap) times(spec setup.Spec, i, j int) float64 {
	switch {
	case max(i-j, j-i) < *spec.IgnoreDiagonals, spec.CisOnly && m.chromosome[i] != m.chromosome[j]:
		return 0
	case spec.HiC && i == j:
		return 2
	}
	return 1
}

func middle(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	if len(sorted)%2 == 1 {
		return sorted[len(sorted)/2]
	}
	return (sorted[len(sorted)/2-1] + sorted[len(sorted)/2]) / 2
}

// masked applies the filters as the manual words them, and then drops what is left empty.
func (m contactMap) masked(spec setup.Spec) []bool {
	n := len(m.counts)
	sums, nonzeros := make([]float64, n), make([]float64, n)
	positive := map[int][]float64{}
	for i, row := range m.counts {
		for j, count := range row {
			sums[i] += m.times(spec, i, j) * count
			nonzeros[i] += m.times(spec, i, j) * min(count, 1)
		}
		if sums[i] > 0 {
			positive[m.chromosome[i]] = append(positive[m.chromosome[i]], sums[i])
		}
	}
	logs := make([]float64, n)
	var finite, deviations []float64
	for i, sum := range sums {
		if sum > 0 {
			logs[i] = math.Log(sum / middle(positive[m.chromosome[i]]))
			finite = append(finite, logs[i])
		}
	}
	centre := middle(finite)
	for _, log := range finite {
		deviations = append(deviations, math.Abs(log-centre))
	}
	fails := func(i int) bool {
		return nonzeros[i] < float64(*spec.MinNonzeros) ||
			*spec.MadMax > 0 && logs[i] < centre-*spec.MadMax*middle(deviations)
	}
	masked := slices.Repeat([]bool{true}, n)
	for i, row := range m.counts {
		for j, count := range row {
			if m.times(spec, i, j)*count > 0 && !fails(i) && !fails(j) {
				masked[i] = false
			}
		}
	}
	return masked
}

func TestFiltersAgainstAPlainOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 6))
	solved := 0
	for trial := range 200 {
		m := randomMap(r)
		spec := setup.Spec{
			Input: "-", Bins: formattest.TempFile(t, m.bins(-1)), DropEmpty: true,
			HiC: r.IntN(2) == 0, CisOnly: r.IntN(2) == 0,
			IgnoreDiagonals: new(r.IntN(3)), MinNonzeros: new(r.IntN(7)), MadMax: new(1.3 * float64(r.IntN(4))),
		}
		s, err := setup.Load(t.Context(), spec, strings.NewReader(m.pixels(from(0), !spec.HiC)))
		want := m.masked(spec)
		if errors.Is(err, engine.ErrNotScalable) && !slices.Contains(want, false) {
			continue
		}
		formattest.Must(t, err)
		for k := range want {
			_, row := s.MaskOf(setup.Rows, k)
			if _, col := s.MaskOf(setup.Cols, k); row != want[k] || col != want[k] {
				t.Fatalf("trial %d, %v: bin %d is masked: %v and %v", trial, spec.Args(), k, row, col)
			}
		}
		if s.Problem.Diagnose().Verdict != engine.Exact {
			continue
		}
		solved++
		result, err := engine.Solve(t.Context(), s.Problem, engine.Options{Algorithm: engine.Newton})
		formattest.Must(t, err)
		f := s.Factors(result.LogRowFactors, result.LogColFactors)
		scaled := s.Result(f).Table().Dense()
		for i, row := range m.counts {
			sum := 0.0
			for j, count := range row {
				weighted := count * math.Exp(f.Rows[i]+f.Rows[j]) // one weight serves both sides
				sum += m.times(spec, i, j) * weighted
				if got := scaled.Real[i*len(row)+j]; !(math.Abs(got-weighted) <= 1e-9*weighted) {
					t.Fatalf("trial %d, %v: pixel (%d, %d) is %g, want %g", trial, spec.Args(), i, j, got, weighted)
				}
			}
			if !want[i] && !(math.Abs(sum-1) < 1e-6) || want[i] && sum != 0 {
				t.Fatalf("trial %d, %v: bin %d sums to %g", trial, spec.Args(), i, sum)
			}
		}
	}
	if solved < 150 {
		t.Errorf("only %d maps were exactly scalable", solved)
	}
}

func TestEveryFormOfAMapReadsAlike(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 6))
	for trial := range 20 {
		m := randomMap(r)
		n := len(m.counts)
		for _, k := range [][]int{{}, {0}, {n - 1}, {0, n - 1}}[trial%4] {
			clear(m.counts[k])
			for _, row := range m.counts {
				row[k] = 0
			}
		}
		isEmpty := func(k int) bool { return slices.Max(m.counts[k]) == 0 }
		const joined = "chrom1\tstart1\tend1\tchrom2\tstart2\tend2\tcount\n"
		for name, c := range map[string]struct {
			file, bins string
			guessed    bool
		}{
			"cooler":  {m.pixels(from(0), false), m.bins(-1), isEmpty(0)},
			"headed":  {"bin1_id\tbin2_id\tcount\n" + m.pixels(from(0), false), m.bins(-1), false},
			"whole":   {m.pixels(from(0), true), m.bins(0), isEmpty(0)},
			"HiC-Pro": {m.pixels(from(1), false), m.bins(1), isEmpty(n - 1)},
			"joined":  {joined + m.pixels(m.bed, false), m.bins(-1), false},
			"bg2":     {m.pixels(m.bed, false), m.bins(1), false},
			"dense":   {m.dense(), m.bins(-1), false},
		} {
			spec := setup.Spec{Input: "-", HiC: true, Bins: formattest.TempFile(t, c.bins)}
			s, err := setup.LoadMatrix(t.Context(), spec, strings.NewReader(c.file))
			if err != nil {
				t.Fatalf("trial %d, %s: %v", trial, name, err)
			}
			if !slices.Equal(s.Table.Dense().Real, slices.Concat(m.counts...)) ||
				s.Label(setup.Cols, 1) != "chr0:100-200" {
				t.Errorf("trial %d: %s is misread as %s", trial, name, s.Reading.Summary)
			}
			if notes := strings.Join(s.Notes, " "); strings.Contains(notes, "taken to count from") != c.guessed {
				t.Errorf("trial %d: %s has the notes %s", trial, name, notes)
			}
		}
	}
}

func TestAMapCanBeReadAgainAndEdited(t *testing.T) {
	spec := setup.Spec{
		Input: "-", HiC: true, Bins: formattest.TempFile(t, "a 0 1\na 1 2\na 2 3\na 3 4\na 4 5\n"),
		IgnoreDiagonals: new(0), MinNonzeros: new(0), Read: reading.Options{Format: reading.Triplets},
	}
	s, err := setup.Load(t.Context(), spec, strings.NewReader("1 1 5\n1 2 6\n2 2 7\n2 3 8\n3 3 9\n"))
	formattest.Must(t, err)
	again, err := s.Reread(t.Context(), reading.Options{Format: reading.TripletsFrom1})
	formattest.Must(t, err)
	if s.At(2, 1) != 6 || again.At(1, 0) != 6 || again.Table.Rows != 5 {
		t.Errorf("read as %s and then as %s", formattest.Show(s.Table), formattest.Show(again.Table))
	}
	edited, err := s.With(func(spec *setup.Spec) { spec.Edits = []setup.Edit{{Row: 1, Col: 3, Value: 4}} })
	if err != nil || edited.At(3, 1) != 4 {
		t.Errorf("the edit was not mirrored: %v", err)
	}
}
