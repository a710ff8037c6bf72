package formats

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/matscale/matscale/internal/formats/delimited"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/words"
)

const zipMagic = "PK\x03\x04"

// identify finds the file's format, and prepares the file for it.
func identify(job *reading.Job, file *format.File) (none format.Format, err error) {
	file.Head, err = file.First(512)
	if err = cmp.Or(err, foreignBinary(file.Head)); err != nil {
		return none, err
	}
	named, insists := insistedOn(job)
	switch {
	case len(file.Head) == 0:
		return none, source.ErrEmpty
	case bytes.HasPrefix(file.Head, []byte(zipMagic)):
		return identifyArchive(job, file)
	case insists && named.Container == format.Archive:
		return none, errNotFormat(named)
	case insists && named.Container == format.Binary:
		return named, nil
	}
	if f, ok := sniff(format.Binary, file); ok {
		return f, nil
	}
	return identifyText(job, file)
}

func identifyArchive(job *reading.Job, file *format.File) (none format.Format, err error) {
	if file.Zip, err = file.Archive(); err != nil {
		return none, err
	}
	if named, insists := insistedOn(job); insists {
		if !isArchive(named) || !named.Sniff(file) {
			return none, errNotFormat(named)
		}
		return named, nil
	}
	if f, ok := sniff(format.Archive, file); ok {
		return f, nil
	}
	return none, message.Errorf("this zip archive is neither %s; extract the matrix, or save it as .xlsx or CSV",
		strings.Join(extensions(isArchive), " nor "))
}

func identifyText(job *reading.Job, file *format.File) (none format.Format, err error) {
	file.Head, err = file.Decode(job.Charset)
	if err = cmp.Or(err, foreignText(file.Head)); err != nil {
		return none, err
	}
	if named, insists := insistedOn(job); insists {
		return named, nil
	}
	if f, ok := sniff(format.Text, file); ok && job.Format == reading.Detect {
		return f, nil
	}
	return delimited.CSV, nil
}

// insistedOn returns the format that the options name. A layout insists on none, as a workbook may have it too.
func insistedOn(job *reading.Job) (format.Format, bool) {
	return find(func(f format.Format) bool { return f.Name == job.Format && !f.Name.IsLayout() })
}

func sniff(container format.Container, file *format.File) (format.Format, bool) {
	return find(func(f format.Format) bool { return f.Container == container && f.Sniff != nil && f.Sniff(file) })
}

func isArchive(f format.Format) bool { return f.Container == format.Archive }

func errNotFormat(f format.Format) error {
	return message.Errorf("the content is not what %v says", message.Format.To(string(f.Name)))
}

func errNoParts() error {
	return message.Errorf("%v applies only to %s files and to Octave's", message.Sheet,
		words.List(extensions(isArchive)))
}

func errUnknownBinary() error {
	known := extensions(func(f format.Format) bool { return f.Container != format.Text })
	return message.Errorf("this is a binary file of an unknown kind; matrices are read from text, %s files",
		words.List(known))
}
