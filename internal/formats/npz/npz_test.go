package npz_test

import (
	"fmt"
	"strings"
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
		{Name: "unknown layout", File: sparseNPZ(t, "lil"), Err: "tocsr"},
		{Name: "several arrays", File: two, Err: "Options.Sheet"},
		{Name: "picked array", File: two, Options: reading.Options{Sheet: "b"}, Want: "[2]"},
		{Name: "other archive", File: ft.Zipped(t, "a.csv", "1"), Err: "neither .xlsx nor .npz"},
	})
}

func TestLayouts(t *testing.T) {
	const saved = "[4 1 0 2; 3 5 1 0; 0 2 6 1; 1 0 3 7]"
	archive := func(storage string, shape []int64, data string, members ...string) string {
		members = append(members, "shape.npy", ft.NPY("<i8", fmt.Sprint(len(shape), ","), shape...), "data.npy", data)
		if storage != "" {
			members = append(members, "format.npy", ft.NPY("|S3", "", []byte(storage)...))
		}
		return ft.Zipped(t, members...)
	}
	byColumn := func(array string) string { return strings.Replace(array, "False", "True ", 1) }
	wide := []int64{2, 3}
	values := ft.NPY("<f8", "3,", 5., 6, 7)
	six := ft.NPY("<f8", "2, 3", 1., 2, 3, 4, 5, 6)
	offsets := ft.NPY[int32]("<i4", "2,", -1, 1)
	block := ft.NPY("<f8", "1, 2, 2", 1., 2, 3, 4)
	oneBlock := []string{"indptr.npy", ft.NPY[int32]("<i4", "2,", 0, 1), "indices.npy", ft.NPY[int32]("<i4", "1,", 1)}
	coords := ft.NPY[int32]("<i4", "2, 3", 0, 0, 1, 2, 0, 1)
	compressed := []string{"indptr.npy", three(0, 2, 3), "indices.npy", three(1, 0, 1)}
	ft.Run(t, []ft.Example{
		{Name: "SciPy's DIA", File: ft.Fixture(t, "dia.npz"), Want: saved},
		{Name: "SciPy's BSR", File: ft.Fixture(t, "bsr.npz"), Want: saved},
		{Name: "padded diagonals", File: archive("dia", wide, six, "offsets.npy", offsets), Want: "[0 5 0; 1 0 6]"},
		{
			Name: "diagonals by column", File: archive("dia", wide, byColumn(six), "offsets.npy", offsets),
			Want: "[0 4 0; 1 0 6]",
		},
		{Name: "too few diagonals", File: archive("dia", wide, six, "offsets.npy", three(0, 1, 2)), Err: "each offset"},
		{Name: "blocks by column", File: archive("bsr", []int64{2, 4}, byColumn(block), oneBlock...),
			Want: "[0 0 1 3; 0 0 2 4]"},
		{Name: "uneven blocks", File: archive("bsr", wide, block, oneBlock...), Err: "divide the shape"},
		{Name: "coords", File: archive("coo", wide, values, "coords.npy", coords), Want: "[6 0 5; 0 7 0]"},
		{Name: "coords outside", File: archive("coo", []int64{2, 2}, values, "coords.npy", coords),
			Err: "entry 0 lies"},
		{
			Name: "one dimension",
			File: archive("coo", []int64{4}, values, "coords.npy", ft.NPY[int32]("<i4", "1, 3", 3, 0, 1)),
			Want: "[6; 7; 0; 5]",
		},
		{Name: "three dimensions", File: archive("coo", []int64{2, 2, 2}, values), Err: "3 dimensions"},
		{Name: "unnamed CSC", File: archive("", []int64{3, 2}, values, compressed...), Want: "[6 0; 5 7; 0 0]"},
		{Name: "unnamed square", File: archive("", []int64{2, 2}, values, compressed...), Want: "[6 5; 0 7]",
			Note: "as CSR"},
		{
			Name: "repeated booleans",
			File: archive("coo", wide, ft.NPY[uint8]("|b1", "3,", 1, 1, 1), "row.npy", three(0, 0, 1), "col.npy",
				three(1, 1, 0)),
			Want: "[0 1 0; 1 0 0]", Note: "1 repeated entry",
		},
	})
}

func FuzzBlocksAndDiagonals(f *testing.F) {
	f.Add("dia", ft.NPY("<f8", "3, 1", 5., 6, 7), three(0, -1, 1), three(0, 0, 0))
	f.Add("bsr", ft.NPY("<f8", "3, 1, 1", 5., 6, 7), three(0, 2, 3), three(2, 0, 1))
	f.Add("coo", ft.NPY("<f16", "1,", 0., 2), ft.NPY[int32]("<i4", "2, 1", 1, 2), "")
	f.Fuzz(func(t *testing.T, storage, data, first, second string) {
		archive := ft.Zipped(t,
			"format.npy", ft.NPY("|S3", "", []byte(storage)...),
			"shape.npy", ft.NPY[int64]("<i8", "2,", 2, 3),
			"data.npy", data,
			"indptr.npy", first, "offsets.npy", first, "coords.npy", first,
			"indices.npy", second)
		ft.CheckRead(t, archive, 0)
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
