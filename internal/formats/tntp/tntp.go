// Package tntp reads the trip tables of the Transportation Networks test problems.
package tntp

import (
	"regexp"

	"github.com/matscale/matscale/internal/formats/format"
)

// Format is a trip table: metadata in angle brackets, and then for each
// "Origin 1" its flows, as in "2 : 10.0;". A comment starts with "~".
var Format = format.Format{
	Name:      "tntp",
	Container: format.Text,
	Sniff:     func(file *format.File) bool { return start.Match(file.Head[:min(len(file.Head), 16<<10)]) },
	ReadTable: read,
}

// A network file is matched too, to be refused as one.
var start = regexp.MustCompile(`(?i)\A(\s*[~<].*\n)*\s*` +
	`(<(number of (zones|nodes|links)|total od flow|end of metadata)>|origin\s+\d+\s+\d+\s*:[^;\n]*;)`)
