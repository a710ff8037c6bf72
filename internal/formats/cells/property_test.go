package cells_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/matscale/matscale/internal/formats"
	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
)

// drawn is a random table, with its values as they are written.
type drawn struct {
	rows, cols []string
	values     [][]string
}

func drawNames(random *rand.Rand, n int, word string) []string {
	names := make([]string, n)
	style := random.IntN(6)
	for k := range names {
		names[k] = []string{
			word + string(rune('a'+k)), strconv.Itoa(k), strconv.Itoa(k + 1), strconv.Itoa(101 + k*k),
			strconv.Itoa(2015 + k), fmt.Sprintf("%d-%d", 10*k, 10*k+9),
		}[style]
	}
	return names
}

func draw(random *rand.Rand) drawn {
	sizes := []int{2, 3, 3, 4, 5, 8, 12}
	d := drawn{
		rows: drawNames(random, sizes[random.IntN(len(sizes))], "r"),
		cols: drawNames(random, sizes[random.IntN(len(sizes))], "c"),
	}
	most := []int{9, 90, 5000}[random.IntN(3)]
	unit := []float64{1, 1, 0.25}[random.IntN(3)]
	for range d.rows {
		var row []string
		for range d.cols {
			row = append(row, fmt.Sprint(unit*float64(1+random.IntN(most))))
		}
		d.values = append(d.values, row)
	}
	return d
}

func quoted(names ...string) []string {
	out := make([]string, len(names))
	for k, name := range names {
		out[k] = `"` + name + `"`
	}
	return out
}

func list(items ...string) []string { return items }

// wide puts each row's labels before its values.
func (d drawn) wide(labels func(i int) []string, header ...[]string) [][]string {
	for i, row := range d.values {
		header = append(header, slices.Concat(labels(i), row))
	}
	return header
}

// long goes down the columns, as R does, or else along the rows.
func (d drawn) long(down bool, keys func(k, i, j int) []string, header ...[]string) [][]string {
	for k := range len(d.rows) * len(d.cols) {
		i, j := k/len(d.cols), k%len(d.cols)
		if down {
			i, j = k%len(d.rows), k/len(d.rows)
		}
		header = append(header, append(keys(k, i, j), d.values[i][j]))
	}
	return header
}

func (d drawn) name(i int) []string            { return list(d.rows[i]) }
func (d drawn) quotedName(i int) []string      { return quoted(d.rows[i]) }
func (d drawn) pair(_, i, j int) []string      { return list(d.rows[i], d.cols[j]) }
func (d drawn) head(corner ...string) []string { return append(corner, d.cols...) }
func (d drawn) across(first, rest string) []string {
	return append(list(first), slices.Repeat(list(rest), len(d.cols))...)
}

var writers = map[string]func(d drawn) [][]string{
	"bare":        func(d drawn) [][]string { return d.values },
	"write.csv":   func(d drawn) [][]string { return d.wide(d.quotedName, quoted(d.head("")...)) },
	"write.table": func(d drawn) [][]string { return d.wide(d.quotedName, quoted(d.cols...)) },
	"crosstab":    func(d drawn) [][]string { return d.wide(d.name, d.head("cyl")) },
	"data frame":  func(d drawn) [][]string { return d.wide(d.name, d.head("")) },
	"pivot_table": func(d drawn) [][]string {
		return d.wide(d.name, d.across("", "n"), d.head("gear"), d.across("cyl", ""))
	},
	"code and name": func(d drawn) [][]string {
		labels := func(i int) []string { return list(d.rows[i], "Town"+d.rows[i]) }
		return d.wide(labels, list("Dwellings"), nil, d.head("Code", "Name"))
	},
	"groupby": func(d drawn) [][]string { return d.long(false, d.pair, list("cyl", "gear", "n")) },
	"size":    func(d drawn) [][]string { return d.long(false, d.pair, list("cyl", "gear", "0")) },
	"trips":   func(d drawn) [][]string { return d.long(false, d.pair, list("orig_taz", "dest_taz", "total")) },
	"reset_index": func(d drawn) [][]string {
		keys := func(k, i, j int) []string { return list(strconv.Itoa(k), d.rows[i], d.cols[j]) }
		return d.long(false, keys, list("", "cyl", "gear", "n"))
	},
	"as.data.frame": func(d drawn) [][]string {
		keys := func(k, i, j int) []string { return quoted(strconv.Itoa(k+1), d.rows[i], d.cols[j]) }
		return d.long(true, keys, quoted("", "cyl", "gear", "Freq"))
	},
	"sparse summary": func(d drawn) [][]string {
		keys := func(k, i, j int) []string {
			return list(`"`+strconv.Itoa(k+1)+`"`, strconv.Itoa(i+1), strconv.Itoa(j+1))
		}
		return d.long(true, keys, quoted("i", "j", "x"))
	},
	"bins": func(d drawn) [][]string {
		return d.long(false, func(_, i, j int) []string { return list(strconv.Itoa(i), strconv.Itoa(j)) })
	},
}

func join(lines [][]string, separator string) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(strings.Join(line, separator) + "\n")
	}
	return text.String()
}

func TestNoTableIsMisreadInSilence(t *testing.T) {
	const tables = 300
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			right, quiet := 0, 0
			for range tables {
				d := draw(random)
				file := join(write(d), list(",", ";", "\t")[random.IntN(3)])
				got, notes, err := formats.Read(t.Context(), ft.Text(file), reading.Options{})
				if err != nil {
					t.Fatalf("%v in\n%s", err, file)
				}
				want := "[" + strings.ReplaceAll(strings.TrimSpace(join(d.values, " ")), "\n", "; ") + "]"
				isRight := strings.HasPrefix(ft.Show(got), want)
				doubts := strings.Contains(fmt.Sprint(notes), "may also be")
				switch {
				case isRight && !doubts:
					quiet++
					right++
				case isRight:
					right++
				case !doubts:
					t.Fatalf("%s with notes %q from\n%s", ft.Show(got), notes, file)
				}
			}
			t.Logf("%d right, %d of them without a doubt", right, quiet)
			if right < tables*95/100 || quiet < tables*2/3 {
				t.Errorf("of %d tables %d are right, and %d without a doubt", tables, right, quiet)
			}
		})
	}
}
