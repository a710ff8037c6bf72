//go:build !linux

package heap

var adviseHuge func(span []byte)
