// Package market reads and writes Matrix Market files.
package market

import (
	"regexp"

	"github.com/matscale/matscale/internal/formats/format"
)

// Format is Matrix Market, coordinate or array.
var Format = format.Format{
	Name:      "mtx",
	Container: format.Text,
	Sniff:     func(file *format.File) bool { return bannerStart.Match(file.Head) },
	ReadTable: read,
	Write:     write,
}

// A misspelt banner is matched too, to be refused as one.
var bannerStart = regexp.MustCompile("(?i)\\A\\s*(```.*\\s*)?(%+ ?matrix ?market|%%\\S* +(matrix|vector) )")
