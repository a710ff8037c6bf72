package formattest

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The beginnings of Matrix Market files, and a small table with what Show makes of it.
const (
	Banner     = "%%MatrixMarket matrix "
	Coordinate = Banner + "coordinate real general\n"
	Survey     = "Area,Rail,Air\nNorth,1.5,2\nSüd,3,4\n"
	SurveyRead = "[1.5 2; 3 4] rows North,Süd cols Rail,Air"
)

// TempFile returns the path of a new file with the content.
func TempFile(tb testing.TB, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "input")
	Must(tb, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// Fixture returns the content of a file in the package's testdata.
func Fixture(tb testing.TB, name string) string {
	tb.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	Must(tb, err)
	return string(content)
}

// Zipped takes names and contents in turn.
func Zipped(tb testing.TB, members ...string) string {
	tb.Helper()
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for k := 0; k < len(members); k += 2 {
		w, err := z.CreateHeader(&zip.FileHeader{Name: members[k], Method: zip.Store})
		Must(tb, err)
		_, err = w.Write([]byte(members[k+1]))
		Must(tb, err)
	}
	Must(tb, z.Close())
	return b.String()
}

type element interface {
	uint8 | uint16 | int16 | int32 | int64 | float32 | float64 | complex128
}

// NPY builds a .npy file.
func NPY[T element](dtype, shape string, values ...T) string {
	header := "{'descr': '" + dtype + "', 'fortran_order': False, 'shape': (" + shape + "), }\n"
	var order binary.ByteOrder = binary.LittleEndian
	if dtype[0] == '>' {
		order = binary.BigEndian
	}
	data, _ := binary.Append(nil, order, values)
	return "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header + string(data)
}

// RandomEntries returns lines in random order, and their sums in file order.
func RandomEntries(n, entries int) (lines string, sums map[[2]int]float64) {
	random := rand.New(rand.NewPCG(1, 2))
	var b strings.Builder
	sums = map[[2]int]float64{}
	for range entries {
		i := random.IntN(n)
		j := random.IntN(n)
		v := random.Float64()
		fmt.Fprintf(&b, "%d %d %.17g\n", i+1, j+1, v)
		sums[[2]int{i, j}] += v
	}
	return b.String(), sums
}
