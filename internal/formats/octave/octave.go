// Package octave reads the variables that Octave's "save -text" writes.
package octave

import (
	"regexp"

	"github.com/matscale/matscale/internal/formats/format"
)

// Format is a list of variables, each under comments that give its name, type and size.
var Format = format.Format{
	Name:      "octave",
	Container: format.Text,
	HasParts:  true,
	Sniff:     func(file *format.File) bool { return start.Match(file.Head[:min(len(file.Head), 16<<10)]) },
	ReadTable: read,
}

// A few lines of other text may come first, lest the variables be stacked as one table.
// A table's own comments may give a name and a type too, so the line after them must be Octave's as well.
var start = regexp.MustCompile(`\A([^\d\n].*\n\s*){0,2}(\s*[#%].*\n)*\s*` +
	`[#%] name: \S+\s+[#%] type: ([a-z\d _]+\s+` +
	`[#%] (rows:|ndims:|nnz:|size:|elements:|length:|classname:|base,)|[a-z\d ]*(scalar|bool|function handle)\s*\n)`)
