package formats

import (
	"bytes"
	"errors"
	"regexp"

	"github.com/matscale/matscale/internal/formats/source"
)

// foreignBinary explains a binary format that is recognised but not read.
func foreignBinary(head []byte) error {
	for _, f := range []struct{ magic, advice string }{
		{"\xd0\xcf\x11\xe0", "an old or password-protected Excel workbook; save it as plain .xlsx or as CSV"},
		{"\x89HDF", "an HDF5 file; export triplets (for a .cool file, with cooler dump)"},
		{"HIC\x00", "a Juicer .hic file; export triplets with straw or juicer_tools dump"},
		{"MATLAB 5.0", "a MATLAB file; save the matrix with mmwrite or writematrix"},
		{"MATLAB 7.3", "a MATLAB file; save the matrix with mmwrite or writematrix"},
		{"PAR1\x15", "a Parquet file; export it as CSV"},
		{"%PDF-", "a PDF document; copy the table into a CSV file"},
		{"\xfd7zXZ", "packed with xz; unpack it first, or use gzip or bzip2"},
		{"\x28\xb5\x2f\xfd", "packed with zstd; unpack it first, or use gzip or bzip2"},
		{"\x1f\x8b", "packed twice; unpack it first"},
	} {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return errors.New("this is " + f.advice)
		}
	}
	if len(head) > 262 && string(head[257:262]) == "ustar" {
		return errors.New("this is a tar archive; extract the matrix from it first")
	}
	return nil
}

var (
	// The third line gives the type and the size, and the fourth Fortran formats.
	rutherfordBoeing = regexp.MustCompile(`(?i)\A.*\n[ \d]+\r?\n[rcipq][suhzr][ae] [ \d]+\r?\n *\(`)
	markup           = regexp.MustCompile(`(?i)\A\s*(<!doctype|<html|<\?xml|\{\s*"|\[\s*[\[{])`)
)

// foreignText explains text that holds no table.
func foreignText(head []byte) error {
	start := head[:min(len(head), 1024)]
	switch {
	case len(head) < source.SampleBytes && len(bytes.TrimSpace(head)) == 0:
		return source.ErrEmpty
	case rutherfordBoeing.Match(start):
		return errors.New("this is a Rutherford-Boeing (Harwell-Boeing) file, which is not read; " +
			"use the Matrix Market (.mtx) version of the matrix, which the SuiteSparse collection also offers")
	case markup.Match(start):
		return errors.New("this is HTML, XML or JSON, not a table; save the matrix as CSV")
	case isBinary(start):
		return errUnknownBinary()
	}
	return nil
}

// isBinary tolerates the odd control character in a label.
func isBinary(b []byte) bool {
	controls := 0
	for _, c := range b {
		if c < '\t' || c > '\r' && c < ' ' && c != '\x1b' {
			controls++
		}
	}
	return controls > 4+len(b)/25
}
