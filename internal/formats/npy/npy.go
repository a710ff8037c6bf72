// Package npy reads and writes NumPy arrays.
package npy

import (
	"bytes"

	"github.com/matscale/matscale/internal/formats/format"
)

const magic = "\x93NUMPY"

// Format is one array in a .npy file.
var Format = format.Format{
	Name:       "npy",
	Container:  format.Binary,
	Sniff:      func(file *format.File) bool { return bytes.HasPrefix(file.Head, []byte(magic)) },
	ReadTable:  read,
	Write:      write,
	CheckWrite: checkWrite,
}
