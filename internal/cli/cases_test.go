package cli

import (
	"math"
	"strings"
	"testing"
)

// TestInputsThatTripScalingTools runs kinds of trouble that users of other tools have reported.
func TestInputsThatTripScalingTools(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate real general\n"
	const sectors = "sector;farms;mills;TOTAL;exports\nfarms;1;4;5;9\nmills;4;1;5;7\nTOTAL;5;5;;\nimports;2;3;;\n"
	const hollow = "2,0,1\n0,0,0\n1,0,2\n"
	p := 1 / (1 + math.Sqrt(1.5)) // the diagonal of [1 2; 3 4], scaled
	for _, c := range []struct {
		name, input, flags string
		code               exitCode
		says               []string
		want               []float64
	}{
		{
			"underflowing kernel", "1000,1001\n1001,1000\n", "--kernel 1", 0, nil,
			[]float64{0.7310586, 0.2689414, 0.2689414, 0.7310586},
		},
		{
			"free and forbidden routes", "0,inf\n0,0\n", "--kernel 1 --rows 1,2 --cols 2,1", 0, nil,
			[]float64{1, 0, 1, 1},
		},
		{
			"plateau", "1,1e-300\n1,1\n", "--rows 3,1 --cols 2,2 --algo ras", 0, []string{"exactly scalable"},
			[]float64{2, 1, 0, 1},
		},
		{
			"nearly triangular", "1,1\n1e-8,1\n", "", 0, nil,
			[]float64{1e4 / 10001, 1.0 / 10001, 1.0 / 10001, 1e4 / 10001},
		},
		{"limit only", "1,1\n0,1\n", "", 0, []string{"entry (1, 2) must vanish"}, []float64{1, 0, 0, 1}},
		{
			"limit only, by RAS", "1,1\n0,1\n", "--algo ras --max-iter 500", 4, []string{"best result so far"},
			[]float64{1 - 1.0/1002, 1.0 / 1002, 0, 1},
		},
		{
			"Hall's condition", "1,1,1\n1,0,0\n1,0,0\n", "", 3,
			[]string{"Rows 2 and 3 need 2 but reach only column 1, which takes 1"}, nil,
		},
		{
			"zero target", "1,2\n3,4\n", "--rows 0,2 --cols 1,1", 0, []string{"Row 1 is switched off"},
			[]float64{0, 0, 1, 1},
		},
		{"all targets zero", "1,2\n3,4\n", "--rows 0,0 --cols 0,0", 3, []string{"every target is 0"}, nil},
		{
			"empty column", ",Bus,Rail\nNorth,2,0\nEast,5,0\n", "--rows 4,4 --cols 6,2", 3,
			[]string{"Column Rail needs 2 and has no entries"}, nil,
		},
		{
			"unbalanced block", "1,0\n0,1\n", "--rows 1,2 --cols 2,1", 3,
			[]string{"Row 2 needs 2 but reaches only column 2", "block"}, nil,
		},
		{
			"unequal totals", "1,1\n1,1\n1,1\n", "--rows 33.3,33.3,33.3 --cols 50,50", 3,
			[]string{"rows total 99.9 but the columns total 100", "--rescale"}, nil,
		},
		{
			"rescaled totals", "1,1\n", "--rows 99.9 --cols 50,50 --rescale rows", 0,
			[]string{"from a total of 99.9 to 100"}, []float64{50, 50},
		},
		{
			"a set target is not rescaled", "1\n1\n1\n", "--rows 1,1,3 --cols 10 --set r1=2 --rescale rows", 0, nil,
			[]float64{2, 2, 6},
		},
		{"rounding noise", "1\n1\n", "--rows 0.1,0.2 --cols 0.3", 0, nil, []float64{0.1, 0.2}},
		{"RAS stands still", "1,0\n1,1\n", "--rows 3,1 --cols 2,2 --algo ras", 3, []string{"Move 1 of target"}, nil},
		{
			"rectangular", "1,1,1\n1,1,1\n", "", 0, []string{"each row gets 1 and each column 2/3"},
			[]float64{1.0 / 3, 1.0 / 3, 1.0 / 3, 1.0 / 3, 1.0 / 3, 1.0 / 3},
		},
		{"empty lines", hollow, "", 3, []string{"--drop-empty"}, nil},
		{"dropped lines", hollow, "--drop-empty", 0, nil, []float64{2.0 / 3, 0, 1.0 / 3, 0, 0, 0, 1.0 / 3, 0, 2.0 / 3}},
		{
			"thin lines", "2,0,1\n0,7,0\n1,0,2\n", "--min-nonzeros 2", 0, []string{"too thin: row 2"},
			[]float64{2.0 / 3, 0, 1.0 / 3, 0, 0, 0, 1.0 / 3, 0, 2.0 / 3},
		},
		{
			"loose banner", " %MatrixMarket matrix coordinate real general\r\n\r\n  2 2 2\r\n 1 1 5\r\n\r\n2 2 7\r\n",
			"", 0, nil, []float64{1, 0, 0, 1},
		},
		{
			"array by columns", "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n", "--rows 4,6 --cols 3,7",
			0, nil, []float64{1, 3, 2, 4},
		},
		{
			"stored zeros", banner + "2 2 3\n1 1 1\n1 2 0\n2 2 1\n", "", 0, []string{"2 nonzeros, exactly scalable"},
			[]float64{1, 0, 0, 1},
		},
		{
			"Rutherford-Boeing",
			"A small test matrix" + strings.Repeat(" ", 53) + "TINY    \n" +
				"             3             1             1             1\n" +
				"rua                        2             2             2             0\n" +
				"(3I2)           (2I2)           (2E10.2)\n 1 2 3\n 1 2\n   1.0E+00   1.0E+00\n",
			"", 1, []string{"Rutherford-Boeing", "Matrix Market"}, nil,
		},
		{"signs", "1,-2\n-3,4\n", "", 0, []string{"signs kept"}, []float64{p, p - 1, p - 1, p}},
		{"signs with targets", "1,-2\n-3,4\n", "--rows 1,1", 1, []string{"entry (1, 2) is -2", "--norm"}, nil},
		{
			"norms", "1,-1\n1,1\n", "--norm 2 --rows 3,4", 0, nil,
			[]float64{3 / math.Sqrt2, -3 / math.Sqrt2, 4 / math.Sqrt2, 4 / math.Sqrt2},
		},
		{
			"one triangle", "0 0 2\n0 1 1\n1 1 2\n2 2 5\n", "", 0, []string{"--symmetric", "entry (0, 1) must vanish"},
			nil,
		},
		{
			"mirrored triangle", "1 1 2\n1 2 1\n2 2 2\n3 3 5\n", "--symmetric", 0, nil,
			[]float64{2.0 / 3, 1.0 / 3, 0, 1.0 / 3, 2.0 / 3, 0, 0, 0, 1},
		},
		{"table or triplets", "1,2,3\n2,1,4\n", "", 0, []string{"--format"}, nil},
		{"a block of a table", sectors, "--range B2:C3", 0, []string{"farms"}, []float64{0.2, 0.8, 0.8, 0.2}},
		{"a total as data", sectors, "", 0, []string{`"TOTAL"`, "--range"}, nil},
		{"margins", ",a,b,Total\nx,1,1,3\ny,1,1,1\nTotal,2,2,4\n", "--margins", 0, nil, []float64{1.5, 1.5, 0.5, 0.5}},
		{"targets by label", ",a,b\nx,1,1\ny,1,1\n", "--rows y=1,x=3", 0, nil, []float64{1.5, 1.5, 0.5, 0.5}},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := matscale(t, "solve - -o - "+c.flags, c.input, c.code, c.says...)
			if c.want != nil {
				_, values := readBack(t, "-", got.stdout)
				wantNear(t, values, c.want, 2e-7)
			}
			if c.name == "rounding noise" && strings.Contains(got.stderr, "note") {
				t.Errorf("it remarked on rounding: %s", got.stderr)
			}
		})
	}
}
