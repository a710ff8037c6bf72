package matrixfile_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	mf "github.com/matscale/matscale/internal/matrixfile"
)

const banner = "%%MatrixMarket matrix "

// TestMain makes the property tests repeatable. Flags still override it.
func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "300")); err != nil {
		panic(err)
	}
	m.Run()
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func tempFile(tb testing.TB, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "input")
	must(tb, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// cells spreads a table out, whatever its storage.
func cells(t *mf.Table) []complex128 {
	out := make([]complex128, t.Rows*t.Cols)
	for i := range t.Rows {
		from, to := t.Span(i)
		for k := from; k < to; k++ {
			v := complex(t.Real[k], 0)
			if t.Imag != nil {
				v = complex(t.Real[k], t.Imag[k])
			}
			out[i*t.Cols+t.Column(k)] = v
		}
	}
	return out
}

// show writes a table as "[1 2; 3 4] a,b x,y": values, row labels, column labels.
func show(t *mf.Table) string {
	var s strings.Builder
	for k, v := range cells(t) {
		switch {
		case k == 0:
		case k%t.Cols == 0:
			s.WriteString("; ")
		default:
			s.WriteString(" ")
		}
		if imag(v) == 0 {
			fmt.Fprint(&s, real(v))
		} else {
			fmt.Fprint(&s, v)
		}
	}
	text := "[" + s.String() + "]"
	if t.RowLabels != nil {
		text += " rows " + strings.Join(t.RowLabels, ",")
	}
	if t.ColLabels != nil {
		text += " cols " + strings.Join(t.ColLabels, ",")
	}
	if t.RowTargets != nil {
		text += fmt.Sprint(" targets ", t.RowTargets, t.ColTargets)
	}
	return text
}

// example is a file with its reading, or else a part of its error. With no
// note given, there must be none.
type example struct {
	name, file string
	options    mf.Options
	want, note string
	err        string
}

// run reads each example from a file and from standard input.
func run(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			for _, path := range []string{tempFile(t, e.file), "-"} {
				table, err := mf.Read(t.Context(), path, strings.NewReader(e.file), e.options)
				if err != nil {
					e.check(t, "", nil, err)
				} else {
					e.check(t, show(table), table.Notes, nil)
				}
			}
		})
	}
}

func (e example) check(t *testing.T, got string, notes []string, err error) {
	t.Helper()
	said := strings.Join(notes, "\n")
	switch {
	case err != nil && (e.err == "" || !strings.Contains(err.Error(), e.err)):
		t.Fatalf("error %q, want %q", err, e.want+e.err)
	case got != e.want:
		t.Fatalf("got %s with notes %q, want %s", got, said, e.want+e.err)
	case !strings.Contains(said, e.note) || e.note == "" && said != "":
		t.Fatalf("notes %q, want %q", said, e.note)
	}
}

func gzipped(tb testing.TB, content string) string {
	tb.Helper()
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := w.Write([]byte(content))
	must(tb, err)
	must(tb, w.Close())
	return b.String()
}

// zipped takes names and contents in turn.
func zipped(tb testing.TB, members ...string) string {
	tb.Helper()
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for k := 0; k < len(members); k += 2 {
		w, err := z.CreateHeader(&zip.FileHeader{Name: members[k], Method: zip.Store})
		must(tb, err)
		_, err = w.Write([]byte(members[k+1]))
		must(tb, err)
	}
	must(tb, z.Close())
	return b.String()
}

type element interface {
	uint8 | uint16 | int16 | int32 | int64 | float32 | float64 | complex128
}

func npy[T element](dtype, shape string, values ...T) string {
	header := "{'descr': '" + dtype + "', 'fortran_order': False, 'shape': (" + shape + "), }\n"
	var order binary.ByteOrder = binary.LittleEndian
	if dtype[0] == '>' {
		order = binary.BigEndian
	}
	data, _ := binary.Append(nil, order, values)
	return "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header + string(data)
}

// sheet is a name, and rows of comma-separated cells by their first cell's name.
type sheet struct {
	name string
	rows map[string]string
}

func workbook(tb testing.TB, sheets ...sheet) string {
	tb.Helper()
	book := excelize.NewFile()
	must(tb, book.SetSheetName("Sheet1", sheets[0].name))
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		must(tb, err)
		for start, row := range s.rows {
			col, number, err := excelize.CellNameToCoordinates(start)
			must(tb, err)
			for k, value := range strings.Split(row, ",") {
				name, err := excelize.CoordinatesToCellName(col+k, number)
				must(tb, err)
				must(tb, book.SetCellDefault(s.name, name, value))
			}
		}
	}
	b, err := book.WriteToBuffer()
	must(tb, err)
	return b.String()
}
