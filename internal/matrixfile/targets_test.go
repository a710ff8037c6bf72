package matrixfile_test

import (
	"fmt"
	"testing"

	mf "github.com/matscale/matscale/internal/matrixfile"
)

var regions = []string{"North", "Süd"}

// A targetExample asks for two targets. Its file is a list when inline is set.
type targetExample struct {
	example
	labels []string
	inline bool
}

var targetExamples = []targetExample{
	{example{name: "list", file: "3, 1", want: "[3 1]"}, regions, true},
	{example{name: "list with decimal commas", file: "3,5;1", want: "[3.5 1]"}, nil, true},
	{example{name: "labelled list", file: "Su\u0308d=1,north=3", want: "[3 1]"}, regions, true},
	{example{name: "labels for a bare matrix", file: "b=3,a=1", want: "[3 1]", note: "in order"}, nil, true},
	{example{name: "positions", file: "2=3,1=1", want: "[1 3]"}, nil, true},
	{example{name: "unknown label", file: "North=3,East=1", err: `no label "East" on this side; there is no target for "Süd"`}, regions, true},
	{example{name: "repeated label", file: "North=3,North=1", err: `more than one target is labelled "North"`}, regions, true},
	{example{name: "half labelled", file: "North=3,1", err: "some values"}, regions, true},
	{example{name: "wrong length", file: "1,2,3", err: "found 3 targets, but the matrix needs 2"}, nil, true},
	{example{name: "negative", file: "-1,2", err: "not negative"}, nil, true},
	{example{name: "not finite", file: "inf,2", err: "finite"}, nil, true},
	{example{name: "missing file", file: "no/rows.csv", err: "no/rows.csv: "}, nil, true},

	{example{name: "column", file: "3\n1\n", want: "[3 1]"}, regions, false},
	{example{name: "column with a heading", file: "target\n3\n1\n", want: "[3 1]"}, regions, false},
	{example{name: "row", file: "3,1\n", want: "[3 1]"}, nil, false},
	{example{name: "named row", file: ",Süd,North\ntarget,1,3\n", want: "[3 1]"}, regions, false},
	{example{name: "row with a header", file: "Süd,North\n1,3\n", want: "[3 1]"}, regions, false},
	{example{name: "row under years", file: "2020,2019\n1,3\n", want: "[3 1]", note: "labels"}, []string{"2019", "2020"}, false},
	{example{name: "pairs", file: "Süd;1,5\nNorth;3\n", want: "[3 1.5]"}, regions, false},
	{example{name: "pairs with a total", file: "area,n\nSüd,1\nNorth,3\nTotal,4\n", want: "[3 1]", note: "Total"}, regions, false},
	{example{name: "pandas series", file: ",0\nSüd,1\nNorth,3\n", want: "[3 1]"}, regions, false},
	{example{name: "numbered pairs", file: "zone,n\n20,1\n10,3\n", want: "[3 1]"}, []string{"10", "20"}, false},
	{example{name: "pairs or decimals", file: "1,5\n2,5\n", want: "[5 5]", note: "--decimal comma"}, nil, false},
	{example{name: "decimals", file: "1,5\n2,5\n", options: mf.Options{Decimal: mf.DecimalComma}, want: "[1.5 2.5]"}, nil, false},
	{example{name: "the matrix's options", file: "3\n1\n", options: mf.Options{Range: "B2:C3", Format: mf.XLSX}, want: "[3 1]"}, nil, false},
	{example{name: "npy", file: npy("<f8", "2,", 3., 1), want: "[3 1]"}, nil, false},
	{example{name: "sparse vector", file: coordinate + "2 1 1\n2 1 4\n", want: "[0 4]"}, nil, false},
	{example{name: "matrix", file: "1,2,3\n4,5,6\n7,8,9\n", err: "3 by 3"}, nil, false},
	{example{name: "gap", file: "North,3\nSüd,\n", err: "cell B2: the target is empty"}, regions, false},
}

func TestReadTargets(t *testing.T) {
	for _, e := range targetExamples {
		t.Run(e.name, func(t *testing.T) {
			spec, got := e.file, ""
			if !e.inline {
				spec = tempFile(t, e.file)
			}
			values, notes, err := mf.ReadTargets(t.Context(), spec, 2, e.labels, e.options)
			if err == nil {
				got = fmt.Sprint(values)
			}
			e.check(t, got, notes, err)
		})
	}
}
