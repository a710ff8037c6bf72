package matrixfile_test

import (
	"math"
	"strings"
	"testing"

	mf "github.com/matscale/matscale/internal/matrixfile"
)

var npyExamples = []example{
	{name: "float64", file: npy("<f8", "2, 2", 1.5, 2, 3, 4), want: "[1.5 2; 3 4]"},
	{name: "by columns", file: strings.Replace(npy("<f8", "2, 3", 1., 2, 3, 4, 5, 6), "False", "True ", 1), want: "[1 3 5; 2 4 6]"},
	{name: "big-endian", file: npy(">f8", "1, 2", 1.5, 2), want: "[1.5 2]"},
	{name: "float32", file: npy[float32]("<f4", "1, 2", 1.5, 2), want: "[1.5 2]"},
	{name: "float16", file: npy[uint16]("<f2", "1, 3", 0x3e00, 0xc000, 1), want: "[1.5 -2 5.960464477539063e-08]"},
	{name: "int16", file: npy[int16](">i2", "1, 2", -3, 300), want: "[-3 300]"},
	{name: "bool vector", file: npy[uint8]("|b1", "2,", 1, 0), want: "[1; 0]"},
	{name: "complex", file: npy("<c16", "1, 2", 1+2i, 3), want: "[(1+2i) 3]"},
	{name: "range", file: npy("<f8", "2, 2", 1., 2, 3, 4), options: mf.Options{Range: "B1:B2"}, want: "[2; 4]"},
	{name: "NaN", file: npy("<f8", "2, 1", 1, math.NaN()), err: "row 2, column 1: the value is NaN"},
	{name: "cut off", file: npy("<f8", "2, 2", 1., 2, 3), err: "ends before the 4 values"},
	{name: "too long", file: npy("<f8", "1, 1", 1., 2), err: "more data follows"},
	{name: "objects", file: npy[uint8]("|O", "1, 1"), err: "plain numbers"},
	{name: "three dimensions", file: npy("<f8", "1, 1, 1", 1.), err: "3 dimensions"},
}

func TestNPY(t *testing.T) { run(t, npyExamples) }

// sparseNPZ holds the values 5, 6, 7 in a 2 by 3 matrix.
func sparseNPZ(tb testing.TB, storage string, members ...string) string {
	tb.Helper()
	return zipped(tb, append(members,
		"format.npy", npy("|S3", "", []byte(storage)...),
		"shape.npy", npy[int64]("<i8", "2,", 2, 3),
		"data.npy", npy("<f8", "3,", 5., 6, 7))...)
}

func three(a, b, c int32) string { return npy("<i4", "3,", a, b, c) }

func TestNPZ(t *testing.T) {
	const want = "[6 0 5; 0 7 0]"
	two := zipped(t, "a.npy", npy("<f8", "1, 1", 1.), "b.npy", npy("<f8", "1, 1", 2.))
	run(t, []example{
		{name: "csr", file: sparseNPZ(t, "csr", "indptr.npy", three(0, 2, 3), "indices.npy", three(2, 0, 1)), want: want},
		{name: "csc", file: sparseNPZ(t, "csc", "indptr.npy", npy[int64]("<i8", "4,", 0, 2, 2, 3), "indices.npy", three(1, 0, 1)), want: "[6 0 0; 5 0 7]"},
		{name: "coo", file: sparseNPZ(t, "coo", "row.npy", three(0, 0, 1), "col.npy", three(2, 0, 1)), want: want},
		{name: "index outside", file: sparseNPZ(t, "coo", "row.npy", three(0, 0, 2), "col.npy", three(2, 0, 1)), err: `array "row": element 2 is 2`},
		{name: "pointers out of order", file: sparseNPZ(t, "csr", "indptr.npy", three(2, 0, 3), "indices.npy", three(2, 0, 1)), err: "indptr"},
		{name: "diagonals", file: sparseNPZ(t, "dia"), err: "tocsr"},
		{name: "several arrays", file: two, err: "--sheet"},
		{name: "picked array", file: two, options: mf.Options{Sheet: "b"}, want: "[2]"},
		{name: "other archive", file: zipped(t, "a.csv", "1"), err: "neither .xlsx nor .npz"},
	})
}

var tripsSheet = sheet{"Trips", map[string]string{"B2": "Area,Rail,Air", "B3": "North,1.5,2", "B4": "Süd,3,4"}}

func TestXLSX(t *testing.T) {
	covered := workbook(t, sheet{"Cover", map[string]string{"A1": "Made in,2020"}}, tripsSheet, sheet{"More", map[string]string{"A1": "7,8"}})
	stray := func(at string) string {
		return workbook(t, sheet{"S", map[string]string{"A1": "1,2", "A2": "3,4", at: "5"}})
	}
	run(t, []example{
		{name: "offset table", file: workbook(t, tripsSheet), want: surveyRead},
		{name: "range", file: workbook(t, tripsSheet), options: mf.Options{Range: "D3:D4"}, want: "[2; 4] rows North,Süd cols Air"},
		{name: "cover sheet", file: covered, want: surveyRead, note: "--sheet"},
		{name: "named sheet", file: covered, options: mf.Options{Sheet: "more"}, want: "[7 8]"},
		{name: "unknown sheet", file: covered, options: mf.Options{Sheet: "x"}, err: `only "Cover", "Trips", "More"`},
		{name: "cell far below", file: stray("B5000"), err: "cell B5000 lies far"},
		{name: "cell far right", file: stray("XFD2"), err: "cell XFD2 lies far"},
		{name: "cut off", file: covered[:len(covered)/2], err: "damaged"},
	})
}
