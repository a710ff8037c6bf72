package matrixio_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/matscale/matscale/matrixio"
)

func wantError(t *testing.T, err error, phrase string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), phrase) {
		t.Errorf("error %v, want %q", err, phrase)
	}
}

func TestEveryOptionReachesTheReader(t *testing.T) {
	for phrase, o := range map[string]matrixio.Options{
		`Options.Format "doc" is not one of`:     {Format: "doc"},
		`not what Options.Format "xlsx" says`:    {Format: "XLSX"},
		`Options.Decimal "dot" is not one of`:    {Decimal: "dot"},
		`Options.Encoding "runes" is not known`:  {Encoding: "runes"},
		"Options.Sheet applies only":             {Sheet: "a"},
		"Options.Range reaches beyond":           {Range: "A1:C1"},
		"only a cost (Options.Cost)":             {},
		"Options.Margins leaves nothing":         {Cost: true, Margins: true},
		"Options.Symmetric needs a square table": {Cost: true, Symmetric: true},
	} {
		_, err := matrixio.Read(strings.NewReader("1,inf\n"), o)
		wantError(t, err, phrase)
	}
}

func TestErrorsKeepTheirCause(t *testing.T) {
	if _, err := matrixio.ReadFile("-"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	broken := iotest.ErrReader(io.ErrClosedPipe)
	if _, err := matrixio.Read(broken, matrixio.Options{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failed read gives %v", err)
	}
	const short = "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1\n"
	_, err := matrixio.Read(strings.NewReader(short), matrixio.Options{})
	if got, ok := errors.AsType[*matrixio.ParseError](err); !ok || got.Line != 3 || got.Column != 0 {
		t.Errorf("a short line gives %#v", err)
	}
}

func TestEveryFieldSurvivesAFile(t *testing.T) {
	for _, want := range []*matrixio.Table{
		{
			Rows: 1, Cols: 2, Real: []float64{1, 0.1}, Imag: []float64{0, -2}, RowLabels: []string{"=a"},
			ColLabels: []string{"x", "y"}, Corner: "Area",
		},
		{Rows: 2, Cols: 2, RowStart: []int32{0, 1, 2}, Col: []int32{1, 0}, Real: []float64{5, 6}, ZeroBased: true},
	} {
		var file bytes.Buffer
		if err := matrixio.Write(&file, want, matrixio.WriteOptions{}); err != nil {
			t.Fatal(err)
		}
		got, err := matrixio.Read(&file, matrixio.Options{})
		if err != nil {
			t.Fatal(err)
		}
		want.Reading = got.Reading
		if got.Reading == "" || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v (%v), want %+v", got, err, want)
		}
	}
}

func TestFaultyTablesAreRefused(t *testing.T) {
	one := []float64{1}
	two := []float64{1, 2}
	for phrase, table := range map[string]*matrixio.Table{
		"nil":                               nil,
		"0 by 0":                            {},
		"Table.Real has 1":                  {Rows: 2, Cols: 1, Real: one},
		"Table.Imag has 2":                  {Rows: 1, Cols: 1, Real: one, Imag: two},
		"Table.RowLabels":                   {Rows: 1, Cols: 1, Real: one, RowLabels: []string{}},
		"Table.ColLabels":                   {Rows: 1, Cols: 1, Real: one, ColLabels: []string{"a", "b"}},
		"Table.Col is set":                  {Rows: 1, Cols: 1, Real: one, Col: []int32{0}},
		"Table.RowStart must":               {Rows: 1, Cols: 1, Real: one, RowStart: []int32{0, 2}, Col: []int32{0}},
		"0 is out of order":                 {Rows: 1, Cols: 2, Real: two, RowStart: []int32{0, 2}, Col: []int32{1, 0}},
		"1 is out of order or out of range": {Rows: 1, Cols: 1, Real: one, RowStart: []int32{0, 1}, Col: []int32{1}},
		"row 1, column 2":                   {Rows: 1, Cols: 2, Real: []float64{1, math.NaN()}},
	} {
		_, err := table.Matrix()
		wantError(t, err, phrase)
		wantError(t, matrixio.Write(io.Discard, table, matrixio.WriteOptions{}), phrase)
	}
	sound := &matrixio.Table{Rows: 1, Cols: 1, Real: one}
	err := matrixio.Write(io.Discard, sound, matrixio.WriteOptions{Format: "triplets"})
	wantError(t, err, `WriteOptions.Format "triplets" cannot be written; choose csv, tsv, mtx`)
}

func TestMatrixCopiesWhatCanBeScaled(t *testing.T) {
	table := &matrixio.Table{Rows: 1, Cols: 2, Real: []float64{1, 2}, ColLabels: []string{"Rail", "Air"}}
	a, err := table.Matrix()
	if err != nil {
		t.Fatal(err)
	}
	table.Real[1] = -3
	if got := a.Entries().Values; !slices.Equal(got, []float64{1, 2}) {
		t.Errorf("the matrix holds %v", got)
	}
	_, err = table.Matrix()
	wantError(t, err, `row 1, column "Air" is -3`)
	table.Imag = []float64{1, 0}
	_, err = table.Matrix()
	wantError(t, err, `row 1, column "Rail" is 1+1i`)
}
