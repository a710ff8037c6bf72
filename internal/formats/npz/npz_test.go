package npz_test

import (
	"testing"

	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
)

// sparseNPZ holds the values 5, 6, 7 in a 2 by 3 matrix.
func sparseNPZ(tb testing.TB, storage string, members ...string) string {
	tb.Helper()
	return ft.Zipped(tb, append(members,
		"format.npy", ft.NPY("|S3", "", []byte(storage)...),
		"shape.npy", ft.NPY[int64]("<i8", "2,", 2, 3),
		"data.npy", ft.NPY("<f8", "3,", 5., 6, 7))...)
}

func three(a, b, c int32) string { return ft.NPY("<i4", "3,", a, b, c) }

func TestNPZ(t *testing.T) {
	const want = "[6 0 5; 0 7 0]"
	two := ft.Zipped(t, "a.npy", ft.NPY("<f8", "1, 1", 1.), "b.npy", ft.NPY("<f8", "1, 1", 2.))
	ft.Run(t, []ft.Example{
		{
			Name: "csr", File: sparseNPZ(t, "csr", "indptr.npy", three(0, 2, 3), "indices.npy", three(2, 0, 1)),
			Want: want,
		},
		{
			Name: "csc",
			File: sparseNPZ(t, "csc", "indptr.npy", ft.NPY[int64]("<i8", "4,", 0, 2, 2, 3),
				"indices.npy", three(1, 0, 1)),
			Want: "[6 0 0; 5 0 7]",
		},
		{Name: "coo", File: sparseNPZ(t, "coo", "row.npy", three(0, 0, 1), "col.npy", three(2, 0, 1)), Want: want},
		{
			Name: "index outside", File: sparseNPZ(t, "coo", "row.npy", three(0, 0, 2), "col.npy", three(2, 0, 1)),
			Err: `array "row": element 2 is 2`,
		},
		{
			Name: "pointers out of order",
			File: sparseNPZ(t, "csr", "indptr.npy", three(2, 0, 3), "indices.npy", three(2, 0, 1)), Err: "indptr",
		},
		{Name: "diagonals", File: sparseNPZ(t, "dia"), Err: "tocsr"},
		{Name: "several arrays", File: two, Err: "Options.Sheet"},
		{Name: "picked array", File: two, Options: reading.Options{Sheet: "b"}, Want: "[2]"},
		{Name: "other archive", File: ft.Zipped(t, "a.csv", "1"), Err: "neither .xlsx nor .npz"},
	})
}

// FuzzNPZ varies the members, since a changed archive fails its checksum.
func FuzzNPZ(f *testing.F) {
	f.Add("csr", three(0, 2, 3), three(2, 0, 1), ft.NPY[int64]("<i8", "2,", 2, 3))
	f.Add("coo", three(0, 0, 1), three(2, 0, 1), ft.NPY[int32]("<i4", "2,", 3, 3))
	f.Fuzz(func(t *testing.T, storage, first, second, shape string) {
		archive := ft.Zipped(t,
			"format.npy", ft.NPY("|S3", "", []byte(storage)...),
			"shape.npy", shape,
			"data.npy", ft.NPY("<f8", "3,", 5., 6, 7),
			"indptr.npy", first, "row.npy", first,
			"indices.npy", second, "col.npy", second)
		ft.CheckRead(t, archive, 0)
	})
}
