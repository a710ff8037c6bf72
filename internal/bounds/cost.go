package bounds

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// term is a product of powers. The exponents are in sixths, which covers all of the paper's.
type term struct{ m, n, h, diameter, inverseEps int }

const (
	whole = 6
	half  = 3
	third = 2
)

// Cost is a sum of terms, up to logarithms. It is nil where the paper proves nothing.
type Cost []term

// in puts in what a regime knows, and drops the terms that others outgrow.
func (c Cost) in(r Regime) (simple Cost) {
	for _, t := range c {
		if r.Case == General { // Lemma 3.3
			t.n += t.diameter
		}
		t.diameter = 0
		if r.UnitTargets {
			t.n += t.h
			t.h = 0
		}
		if r.Case == Positive {
			t.n += 2 * t.m
			t.m = 0
		}
		if !slices.ContainsFunc(simple, t.within) {
			simple = append(slices.DeleteFunc(simple, func(earlier term) bool { return earlier.within(t) }), t)
		}
	}
	return simple
}

// within reports whether t is at most u whenever n ≤ m ≤ n² and n ≤ h.
func (t term) within(u term) bool {
	return t.h <= u.h && t.inverseEps <= u.inverseEps &&
		t.n+t.h+t.m <= u.n+u.h+u.m && t.n+t.h+2*t.m <= u.n+u.h+2*u.m
}

// perNonzero turns time into passes.
func (c Cost) perNonzero() Cost {
	c = slices.Clone(c)
	for k := range c {
		c[k].m -= whole
	}
	return c
}

// Size is what a cost depends on: the nonzeros, the columns, and the targets' total in units of the smallest.
type Size struct{ M, N, H float64 }

// At evaluates the cost, with 1 for every constant and logarithm.
func (c Cost) At(s Size, eps float64) (sum float64) {
	for _, t := range c {
		power := func(base float64, sixths int) float64 { return math.Pow(base, float64(sixths)/whole) }
		sum += power(s.M, t.m) * power(s.N, t.n) * power(s.H, t.h) * power(1/eps, t.inverseEps)
	}
	return sum
}

// String writes the cost as the paper's tables do.
func (c Cost) String() string {
	if c == nil {
		return "none given"
	}
	terms := make([]string, len(c))
	for k, t := range c {
		terms[k] = t.String()
	}
	return "Õ(" + strings.Join(terms, " + ") + ")"
}

func (t term) String() string {
	var above []string
	below := ""
	for _, f := range []struct {
		base   string
		sixths int
	}{{"m", t.m}, {"n", t.n}, {"h", t.h}, {"ε", -t.inverseEps}} {
		switch {
		case f.sixths > 0:
			above = append(above, power(f.base, f.sixths))
		case f.sixths < 0:
			below += "/" + power(f.base, -f.sixths)
		}
	}
	if above == nil {
		return "1" + below
	}
	return strings.Join(above, "·") + below
}

func power(base string, sixths int) string {
	switch sixths {
	case whole:
		return base
	case 2 * whole:
		return base + "²"
	case 3 * whole:
		return base + "³"
	case half:
		return "√" + base
	}
	common := 1
	for _, divisor := range []int{third, half, whole} {
		if sixths%divisor == 0 {
			common = divisor
		}
	}
	if common == whole {
		return fmt.Sprintf("%s^%d", base, sixths/whole)
	}
	return fmt.Sprintf("%s^(%d/%d)", base, sixths/common, whole/common)
}
