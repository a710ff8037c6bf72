package formats

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"io"
	"path/filepath"
	"strings"

	"github.com/matscale/matscale/internal/atomicfile"
	"github.com/matscale/matscale/internal/formats/delimited"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

func holdsMatrix(f format.Format) bool  { return f.Write != nil }
func holdsFactors(f format.Format) bool { return f.WriteFactors != nil }

// OutputExtensions lists the extensions that WriteFile knows.
func OutputExtensions() []string { return extensions(holdsMatrix) }

// outputFormat goes by the extension. The path "-" is CSV, and so is a pipe or device with none.
func outputFormat(path string) (format.Format, error) {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), gzipped))
	if path == "-" || extension == "" && atomicfile.IsStream(path) {
		return delimited.CSV, nil
	}
	f, ok := find(func(f format.Format) bool { return holdsMatrix(f) && f.Extension() == extension })
	if !ok {
		known := message.Alternatives(OutputExtensions())
		return f, message.InFile(path, message.BadOptionf("the name must end in %s, perhaps with .gz after it, "+
			"or be - for standard output",
			known))
	}
	if f.Container == format.Archive && isGzipped(path) {
		return f, message.InFile(path, message.BadOptionf("%s is packed already; leave out .gz", extension))
	}
	return f, nil
}

const gzipped = ".gz"

func isGzipped(path string) bool { return strings.EqualFold(filepath.Ext(path), gzipped) }

// CheckOutput reports whether WriteFile knows the format that path asks for.
func CheckOutput(path string) error {
	_, err := outputFormat(path)
	return err
}

// WriteFile saves t at full precision, in the format of the path's extension.
// The path "-" is CSV on stdout.
func WriteFile(path string, stdout io.Writer, t *table.Table) error {
	f, err := outputFormat(path)
	if err != nil {
		return err
	}
	if err := checkWrite(f, t); err != nil {
		return message.InFile(path, err)
	}
	return save(path, stdout, func(w *bufio.Writer) { f.Write(w, t) })
}

// Write writes t to a stream in the named format.
func Write(to io.Writer, name reading.Format, t *table.Table) error {
	f, ok := find(func(f format.Format) bool { return holdsMatrix(f) && f.Name == name })
	if !ok {
		known := strings.ReplaceAll(message.Alternatives(OutputExtensions()), ".", "")
		return message.BadOptionf("%s cannot be written; choose %s", message.Quote(string(name)), known)
	}
	if err := checkWrite(f, t); err != nil {
		return err
	}
	return buffered(to, func(w *bufio.Writer) { f.Write(w, t) })
}

func checkWrite(f format.Format, t *table.Table) error {
	if f.CheckWrite == nil {
		return nil
	}
	return f.CheckWrite(t)
}

// factorsFormat gives CSV to a name that promises no format.
func factorsFormat(path string) (format.Format, error) {
	f := delimited.CSV
	if promised, err := outputFormat(path); err == nil {
		f = promised
	}
	if !holdsFactors(f) {
		known := message.Alternatives(extensions(holdsFactors))
		return f, message.InFile(path, message.BadOptionf("factors are written as %s", known))
	}
	return f, nil
}

// CheckFactors refuses a name that promises a format that cannot hold factors.
func CheckFactors(path string) error {
	_, err := factorsFormat(path)
	return err
}

// WriteFactors saves the factors of t's rows and columns, given as natural
// logarithms. The path "-" is CSV on stdout.
func WriteFactors(path string, stdout io.Writer, t *table.Table, logRows, logCols []float64) error {
	f, err := factorsFormat(path)
	if err != nil {
		return err
	}
	return save(path, stdout, func(w *bufio.Writer) { f.WriteFactors(w, t, logRows, logCols) })
}

func save(path string, stdout io.Writer, write func(*bufio.Writer)) error {
	if path == "-" {
		return buffered(stdout, write)
	}
	return atomicfile.Write(path, func(to io.Writer) error {
		if !isGzipped(path) {
			return buffered(to, write)
		}
		packed := gzip.NewWriter(to)
		return cmp.Or(buffered(packed, write), packed.Close())
	})
}

func buffered(to io.Writer, write func(*bufio.Writer)) error {
	w := bufio.NewWriterSize(to, 256<<10)
	write(w)
	return w.Flush()
}
