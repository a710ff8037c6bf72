// Package bed reads the bins of a contact map from a BED file, and lays a matrix out on them.
package bed

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/formats/table"
)

// Bins are the stretches of a genome that a map's rows and columns stand for, in the map's order.
type Bins struct {
	Chromosome []int // of each bin, counted from 0
	Notes      []message.Text

	name string
	bins []bin
	ids  bool // the field after the end tells the bins apart by whole numbers
}

type bin struct {
	chromosome string
	start, end int
	id         int // -1 if there is none
	line       int
}

func (b bin) label() string { return fmt.Sprintf("%s:%d-%d", b.chromosome, b.start, b.end) }

// Read takes a chromosome, a start and an end from each line. Of the options only Encoding applies.
func Read(ctx context.Context, in formats.Input, o reading.Options) (*Bins, error) {
	job, err := reading.NewJob(ctx, reading.Options{Encoding: o.Encoding})
	if err != nil {
		return nil, err
	}
	b := &Bins{name: in.Name()}
	if err := cmp.Or(b.read(job, in), ctx.Err()); err != nil {
		return nil, message.InFile(b.name, err)
	}
	return b, nil
}

func (b *Bins) read(job *reading.Job, in formats.Input) error {
	text, err := in.OpenText(job)
	if err != nil {
		return err
	}
	defer text.Close()
	var p parser
	for line := 1; ; line++ {
		raw, err := source.ReadLine(text.Reader)
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil {
			err = p.parse(raw, line)
		}
		if err != nil {
			return message.AtLine(line, err)
		}
		if len(p.bins) > table.MaxDimension {
			return message.Errorf("there are more bins than the limit of %d", table.MaxDimension)
		}
	}
	if p.bins == nil {
		return errors.New("there are no bins; each needs a line with its chromosome, start and end")
	}
	if p.legacy != "" {
		b.Notes = append(b.Notes, message.Textf("%s is not UTF-8, so it was read as Windows-1252; "+
			"if %s looks wrong, give %v", b.name, message.Quote(p.legacy), message.Encoding))
	}
	b.bins = p.bins
	b.ids = haveIDs(b.bins)
	return b.numberChromosomes()
}

func haveIDs(bins []bin) bool {
	ids := make([]int, len(bins))
	for k, b := range bins {
		ids[k] = b.id
	}
	slices.Sort(ids)
	return ids[0] >= 0 && len(slices.Compact(ids)) == len(bins)
}

// numberChromosomes insists on the genome's order, as only then do the first diagonals hold neighbours.
func (b *Bins) numberChromosomes() error {
	seen := map[string]bool{}
	for k, this := range b.bins {
		continues := k > 0 && this.chromosome == b.bins[k-1].chromosome
		switch {
		case continues && this.start <= b.bins[k-1].start:
			return message.AtLine(this.line, message.Errorf("%s follows %s; a chromosome's bins must rise",
				message.Quote(this.label()), message.Quote(b.bins[k-1].label())))
		case !continues && seen[this.chromosome]:
			return message.AtLine(this.line, message.Errorf("%s comes back after %s; a chromosome's bins must "+
				"be together",
				message.Quote(this.chromosome), message.Quote(b.bins[k-1].chromosome)))
		}
		seen[this.chromosome] = true
		b.Chromosome = append(b.Chromosome, len(seen)-1)
	}
	return nil
}

// Evidence is what the bins tell the reader of the matrix.
func (b *Bins) Evidence() reading.ContactMap {
	first := b.bins[0].id
	return reading.ContactMap{Bins: len(b.bins), Numbered: b.ids && first <= 1, First: first}
}
