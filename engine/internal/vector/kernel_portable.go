//go:build !amd64 || purego

package vector

func (function) byFours([]float64) (done int) { return 0 }
