//go:build !amd64 || purego

package vector

import "math"

func (function) byFours([]float64) (done int) { return 0 }

func dot4ByFours(_, _ []float64, _ *[4]float64) (done int) { return 0 }

func add4ByFours(_, _ []float64, _ int, _ *[4]float64) (done int) { return 0 }

func addSquaresByFours(_ []float64, _ float64, _, _ []float64) (done int) { return 0 }

func mulByFours(_, _, _ []float64) (done int) { return 0 }

func boundsByFours([]float64) (least, most float64, done int) { return math.Inf(1), math.Inf(-1), 0 }

func divByFours(_, _, _ []float64) int { return 0 }

func blendByFours(_ []float64, _ float64, _, _ []float64) (float64, int) { return 0, 0 }

func advanceByFours(_, _ []float64, _ float64, _, _, _ []float64) (float64, int) { return 0, 0 }

func squaresByFours(_, _ []float64) (float64, int) { return 0, 0 }
