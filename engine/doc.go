// Package engine scales a non-negative matrix A: it finds diagonal X and Y so
// that XAY has given row sums r and column sums c.
//
// It implements the four algorithms of Allen-Zhu, Li, Oliveira and Wigderson,
// "Much Faster Algorithms for Matrix Scaling" (2017), which the comments call
// the paper, beside RAS, Knight and Ruiz's method and a damped Newton method.
// All of them minimise
//
//	f(x) = Σᵢ rᵢ log⟨Aᵢ, eˣ⟩ − ⟨c, x⟩,
//
// where x holds the logarithms of Y and X makes the row sums exact. The error
// of x is ‖∇f(x)‖ in the norm weighted by 1/c, after r and c are rescaled
// together so that c averages 1.
//
// Build a [Matrix] with [NewMatrix] or [FromMat], give it targets with
// [NewProblem], and call [Solve]; [Result.Dense] is the scaled matrix. To watch
// instead, range over the events of a [Run]. A run depends only on its problem
// and options, not on the number of cores. Indices count from 0.
package engine
