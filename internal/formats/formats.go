// Package formats reads and writes matrices in the forms that people keep them
// in. Package matrixio is its public face.
//
// Reading goes through the packages below this one. Package source unpacks and
// decodes the file. A format turns it into a table, or into cells in which
// package cells finds one. Then the range, the margins and the mirror apply.
package formats

import (
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/delimited"
	"github.com/matscale/matscale/internal/formats/format"
	"github.com/matscale/matscale/internal/formats/market"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/npy"
	"github.com/matscale/matscale/internal/formats/npz"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/octave"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/tntp"
	"github.com/matscale/matscale/internal/formats/xlsx"
)

// all is the table of formats, in the order in which they are tried on a file
// and listed in messages.
var all = []format.Format{
	delimited.CSV,
	delimited.TSV,
	market.Format,
	xlsx.Format,
	npy.Format,
	npz.Format,
	octave.Format,
	tntp.Format,
}

func find(holds func(format.Format) bool) (format.Format, bool) {
	if k := slices.IndexFunc(all, holds); k >= 0 {
		return all[k], true
	}
	return format.Format{}, false
}

func extensions(holds func(format.Format) bool) (found []string) {
	for _, f := range all {
		if holds(f) {
			found = append(found, f.Extension())
		}
	}
	return found
}

// Names lists what ParseFormat takes: "auto", the formats that are text, the
// layouts, and then the other formats by name.
func Names() []string {
	var text, layouts, others []string
	for _, f := range all {
		switch {
		case f.Name.IsLayout():
		case f.Container == format.Text:
			text = append(text, string(f.Name))
		default:
			others = append(others, string(f.Name))
		}
	}
	for _, layout := range reading.Layouts() {
		layouts = append(layouts, string(layout))
	}
	slices.Sort(others)
	return slices.Concat([]string{"auto"}, text, layouts, others)
}

// ParseFormat reads the name of a format or a layout.
func ParseFormat(name string) (reading.Format, error) {
	names := Names()
	k, err := choose(message.Format, name, names)
	if k == 0 {
		return reading.Detect, err
	}
	return reading.Format(names[k]), nil
}

// ParseDecimal reads the name of a decimal mark.
func ParseDecimal(name string) (numeral.Mark, error) {
	k, err := choose(message.Decimal, name, numeral.MarkNames())
	return numeral.Mark(k), err
}

// choose takes the empty name for the first.
func choose(option message.Option, name string, names []string) (int, error) {
	if name == "" {
		return 0, nil
	}
	k := slices.Index(names, strings.ToLower(name))
	if k < 0 {
		return 0, message.BadOptionf("%v %s is not one of %s", option, message.Quote(name), strings.Join(names, ", "))
	}
	return k, nil
}
