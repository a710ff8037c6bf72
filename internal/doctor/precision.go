package doctor

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/transcript"
)

// format is a binary floating-point type.
type format struct {
	name   string
	bits   int // of the significand
	maxExp int // every number is below 2^maxExp
	digits int // that its shortest decimals mostly need
}

var (
	brain  = format{"bfloat16", 8, 128, 17} // no library prints it short
	half   = format{"float16", 11, 16, 4}
	single = format{"float32", 24, 128, 8}
	double = format{"float64", 53, 1024, 16}
)

// unit is the largest relative error of rounding.
func (f format) unit() float64 { return math.Ldexp(1, -f.bits) }

// logMax, logNormal and logZero bound the range: below the second digits are lost, and below the third all are.
func (f format) logMax() float64    { return float64(f.maxExp) * math.Ln2 }
func (f format) logNormal() float64 { return float64(2-f.maxExp) * math.Ln2 }
func (f format) logZero() float64   { return float64(2-f.maxExp-f.bits) * math.Ln2 }

// spacing is the distance between the format's numbers near v.
func (f format) spacing(v float64) float64 {
	_, exp := math.Frexp(v)
	return math.Ldexp(1, max(exp, 3-f.maxExp)-f.bits)
}

func (f format) round(v float64) float64 { return math.RoundToEven(v/f.spacing(v)) * f.spacing(v) }

// holds reports whether the values are the format's, exactly or as decimals. Round numbers,
// which any format holds, prove nothing.
func (f format) holds(values []float64) bool {
	coarser := f
	coarser.bits -= 3
	telling := false
	for _, v := range values {
		nearest := f.round(v)
		digits, _ := decimal(v)
		switch {
		case math.Abs(v-nearest) <= 1e-14*math.Abs(v):
			telling = telling || coarser.round(v) != nearest
		case strconv.FormatFloat(nearest, 'e', digits-1, 64) == strconv.FormatFloat(v, 'e', digits-1, 64):
			telling = telling || digits >= f.digits
		default:
			return false
		}
	}
	return telling
}

// decimal returns the significant digits of v's shortest decimal, and the power of ten of the first.
func decimal(v float64) (digits, exp int) {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', -1, 64), "e")
	exp, _ = strconv.Atoi(power) // FormatFloat wrote it
	return max(len(mantissa)-1, 1), exp
}

// precision is how finely a step was written.
type precision struct {
	format format
	digits int     // if not 0, the numbers were rounded to at most so many decimal digits
	noise  float64 // what rounding may do to the logarithm of a sum
}

// sample returns some of a step's finite numbers, with the extremes among them.
func (e *exam) sample(st transcript.Step) (values []float64) {
	for s, written := range (pair{st.Rows, st.Cols}) {
		for k, v := range written {
			if e.targets[s][k] > 0 && v != 0 && math.Abs(v) <= math.MaxFloat64 {
				values = append(values, v)
			}
		}
	}
	const most = 200
	if len(values) > most {
		values = append(values[:most:most], slices.Min(values), slices.Max(values))
	}
	return values
}

// formatOf returns the coarsest format that the values come from.
func formatOf(values []float64) format {
	for _, f := range []format{brain, half, single} {
		if f.holds(values) {
			return f
		}
	}
	return double
}

func (e *exam) precision(p *point) precision {
	st := e.written(p.step)
	values := e.sample(st)
	logs := st.Form != transcript.Plain
	if st.Form == transcript.Logs && largest(values) < single.logMax() && formatOf(values) == double {
		// The logarithms may have been taken only to write them.
		if plain := mapped(values, math.Exp); formatOf(plain) != double {
			values = plain
			logs = false
		}
	}
	pr := precision{format: formatOf(values)}
	digits, lowest := 0, math.MaxInt // the most significant digits, and the lowest decimal place
	for _, v := range values {
		d, exp := decimal(v)
		digits = max(digits, d)
		lowest = min(lowest, exp-d+1)
	}
	if pr.format == double && digits >= 3 && digits <= 15 {
		pr.digits = digits
	}
	for _, v := range values {
		spacing := pr.format.spacing(v)
		if _, exp := decimal(v); pr.digits > 0 {
			spacing = math.Pow10(max(exp-digits+1, lowest))
		}
		switch {
		case !logs:
			spacing /= math.Abs(v)
		case st.Form == transcript.Potentials:
			spacing /= e.s.Spec.Kernel
		}
		pr.noise = max(pr.noise, spacing/2)
	}
	// The examination's own logarithms are rounded too.
	pr.noise = max(pr.noise, pr.format.unit())*e.s.Power() + double.unit()*e.span(p)
	return pr
}

// span is the size of the logarithms that add up to a sum's.
func (e *exam) span(p *point) (span float64) {
	for _, s := range sides {
		span += largest(e.masked(s, slices.Clone(p.x[s]), 0)) + largest(e.masked(s, slices.Clone(e.logTargets[s]), 0))
	}
	return span
}

// stalls finds a run that has stopped improving within reach of rounding, which adds up over a line.
func (e *exam) stalls(p *point) *Finding {
	pr := e.precision(p)
	reach := 32 * pr.noise
	if e.s.Spec.Kernel != 0 { // rounding a cost changes its entry by more
		reach += 2 * pr.format.unit() * e.span(p)
	}
	if p.miss() > min(reach, 0.25) || e.followsRAS(p) || e.falling(p) || p.step == 0 && p.miss() > reach/2 {
		return nil
	}
	return e.floor(p)
}

func (e *exam) floor(p *point) *Finding {
	pr := e.precision(p)
	f := &Finding{
		Kind:     PrecisionFloor,
		Step:     e.levelFrom(p),
		Headline: fmt.Sprintf("In %s the error can go no lower than about %s.", pr.format.name, number(p.err)),
		Evidence: fmt.Sprintf("The numbers are %s, whose rounding moves a sum by a share of about %s. %s",
			pr.format.name, number(pr.noise), e.worstLine(p)),
		Cure: "Work in float64, or ask for no less than " + number(2*p.err) + ".",
	}
	switch {
	case pr.digits > 0:
		f.Headline = fmt.Sprintf("With %d digits the error can go no lower than about %s.", pr.digits, number(p.err))
		f.Evidence = fmt.Sprintf("The numbers were rounded to %d digits or fewer, which moves a sum by a share of "+
			"about %s. %s", pr.digits, number(pr.noise), e.worstLine(p))
		f.Cure = "Write the factors with 17 digits, from float64."
	case pr.format == double:
		f.Cure = "Ask for no less than " + number(2*p.err) + "."
	}
	return f
}
