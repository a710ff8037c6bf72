package npz

import (
	"archive/zip"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/npy"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
)

// arrays maps the names of an archive's arrays to their members.
type arrays map[string]*zip.File

func arraysOf(z *zip.Reader) arrays {
	found := arrays{}
	for _, f := range z.File {
		if name, ok := strings.CutSuffix(f.Name, ".npy"); ok {
			found[name] = f
		}
	}
	return found
}

// with opens one member, and names it in any error.
func (z arrays) with(name string, use func(in io.Reader, size int64) error) error {
	f := z[name]
	if f == nil {
		return message.Errorf("there is no array %s, only %s",
			message.Quote(name), message.QuoteList(slices.Sorted(maps.Keys(z))))
	}
	in, err := f.Open()
	if err == nil {
		defer func() { _ = in.Close() }()
		err = use(in, int64(f.UncompressedSize64))
	}
	if err != nil {
		return message.Errorf("array %s: %w", message.Quote(name), err)
	}
	return nil
}

func (z arrays) withArray(name string, use func(*npy.Array) error) error {
	return z.with(name, func(in io.Reader, size int64) error {
		a, err := npy.Open(in, size)
		if err != nil {
			return err
		}
		return use(a)
	})
}

func (z arrays) indices(name string, most int) (out []int32, err error) {
	err = z.withArray(name, func(a *npy.Array) error {
		out, err = a.Integers(0, most)
		return err
	})
	return out, err
}

func read(job *reading.Job, file *format.File) (t *table.Table, err error) {
	z := arraysOf(file.Zip)
	name := job.Sheet
	if name == "" {
		if z.isSparse() {
			return readSparse(job, z)
		}
		names := slices.Sorted(maps.Keys(z))
		if len(names) > 1 {
			return nil, message.Errorf("the archive holds the arrays %s; pick one with %v",
				message.QuoteList(names), message.Sheet)
		}
		name = names[0]
	}
	job.Describef("NumPy's array %s", message.Quote(name))
	err = z.with(name, func(in io.Reader, size int64) error {
		t, err = npy.ReadTable(job, in, size)
		return err
	})
	return t, err
}
