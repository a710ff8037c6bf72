// Package format says what a file format has to provide.
package format

import (
	"archive/zip"
	"bufio"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/formats/table"
)

// Format is one kind of file.
type Format struct {
	// Name insists on the format as Options.Format, and after a dot is its extension.
	Name      reading.Format
	Container Container

	// HasParts is set where a file may hold several matrices, which Options.Sheet chooses from.
	// Every archive may.
	HasParts bool

	// Sniff recognises the content. Text that no format recognises is read as delimited.
	Sniff func(*File) bool

	// A format has one of these. ReadCells leaves the layout to package cells.
	ReadTable func(*reading.Job, *File) (*table.Table, error)
	ReadCells func(*reading.Job, *File) (*cells.Grid, error)

	// The writers are nil where the format cannot be written. They leave errors
	// to w, which keeps the first until it is flushed.
	Write        func(w *bufio.Writer, t *table.Table)
	WriteFactors func(w *bufio.Writer, t *table.Table, logRows, logCols []float64)

	// CheckWrite, unless nil, refuses a table that Write cannot hold.
	CheckWrite func(*table.Table) error
}

// Extension returns the ending of the format's file names.
func (f Format) Extension() string { return "." + string(f.Name) }

// Container says how a file is prepared before a format sees it.
type Container int

// The containers. Each may also be packed with gzip or bzip2, except an archive.
const (
	Text    Container = iota // decoded to UTF-8
	Binary                   // as it is
	Archive                  // a zip file, whose parts Options.Sheet chooses from
)

// File is the content, of which nothing has been consumed.
type File struct {
	*source.Source
	Head []byte      // the beginning, valid until the first read
	Zip  *zip.Reader // nil unless it is an archive
}

// Put writes b, and leaves any error to w.
func Put(w *bufio.Writer, b []byte) { _, _ = w.Write(b) }

// PutMember adds a file to an archive, and leaves any error to the writer under that.
func PutMember(archive *zip.Writer, name string, write func(*bufio.Writer)) {
	if member, err := archive.Create(name); err == nil {
		w := bufio.NewWriter(member)
		write(w)
		_ = w.Flush()
	}
}
