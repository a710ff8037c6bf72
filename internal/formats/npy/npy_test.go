package npy_test

import (
	"math"
	"strings"
	"testing"

	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
)

var npyExamples = []ft.Example{
	{Name: "float64", File: ft.NPY("<f8", "2, 2", 1.5, 2, 3, 4), Want: "[1.5 2; 3 4]"},
	{
		Name: "by columns", File: strings.Replace(ft.NPY("<f8", "2, 3", 1., 2, 3, 4, 5, 6), "False", "True ", 1),
		Want: "[1 3 5; 2 4 6]",
	},
	{Name: "big-endian", File: ft.NPY(">f8", "1, 2", 1.5, 2), Want: "[1.5 2]"},
	{Name: "float32", File: ft.NPY[float32]("<f4", "1, 2", 1.5, 2), Want: "[1.5 2]"},
	{Name: "float16", File: ft.NPY[uint16]("<f2", "1, 3", 0x3e00, 0xc000, 1), Want: "[1.5 -2 5.960464477539063e-08]"},
	{Name: "int16", File: ft.NPY[int16](">i2", "1, 2", -3, 300), Want: "[-3 300]"},
	{Name: "bool vector", File: ft.NPY[uint8]("|b1", "2,", 1, 0), Want: "[1; 0]"},
	{Name: "complex", File: ft.NPY("<c16", "1, 2", 1+2i, 3), Want: "[(1+2i) 3]"},
	{Name: "range", File: ft.NPY("<f8", "2, 2", 1., 2, 3, 4), Options: reading.Options{Range: "B1:B2"}, Want: "[2; 4]"},
	{Name: "NaN", File: ft.NPY("<f8", "2, 1", 1, math.NaN()), Err: "row 2, column 1: the value is NaN"},
	{Name: "cut off", File: ft.NPY("<f8", "2, 2", 1., 2, 3), Err: "ends before the 4 values"},
	{Name: "too long", File: ft.NPY("<f8", "1, 1", 1., 2), Err: "more data follows"},
	{Name: "objects", File: ft.NPY[uint8]("|O", "1, 1"), Err: "plain numbers"},
	{Name: "three dimensions", File: ft.NPY("<f8", "1, 1, 1", 1.), Err: "3 dimensions"},
}

func TestNPY(t *testing.T) { ft.Run(t, npyExamples) }

func FuzzNPY(f *testing.F) { ft.FuzzFiles(f, npyExamples) }

func TestLongDoubles(t *testing.T) {
	const padding = 0x7f12_3456_0000
	ft.Run(t, []ft.Example{
		{
			Name: "x86", File: ft.NPY[int64]("<f16", "1, 3", -1<<62, padding|0x3fff, 0, padding, -1<<63,
				padding|0xc001),
			Want: "[1.5 0 -4]",
		},
		{Name: "quadruple", File: ft.NPY[int64]("<c32", "1,", 0, 0x3fff8<<44, 0, 0x4001<<48), Want: "[(1.5+4i)]"},
		{Name: "too small", File: ft.NPY[int64]("<f16", "1,", -1<<63, 1), Err: "long double"},
	})
}
