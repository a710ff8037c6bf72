// Package npz reads and writes SciPy's sparse matrices, and reads NumPy's archives of arrays.
package npz

import (
	"github.com/matscale/matscale/internal/formats/format"
)

// Format is a .npz file.
var Format = format.Format{
	Name:         "npz",
	Container:    format.Archive,
	Sniff:        func(file *format.File) bool { return len(arraysOf(file.Zip)) > 0 },
	ReadTable:    read,
	Write:        write,
	WriteFactors: writeFactors,
}
