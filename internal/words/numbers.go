package words

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
)

// Count writes a non-negative count with its thousands apart.
func Count(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Count(n/1000), n%1000)
}

// Number writes v to at most the given significant digits, with no exponent
// unless it is very large or small.
func Number(v float64, digits int) string {
	size := math.Abs(v)
	if size >= math.Pow(10, float64(digits))-0.5 && size < 1e7 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}

// Brief writes a number to three digits.
func Brief(v float64) string {
	if size := math.Abs(v); size != 0 && size < 0.001 {
		return fmt.Sprintf("%.1e", v)
	}
	return Number(v, 3)
}

// Value writes a real or complex entry.
func Value(v complex128) string {
	if imag(v) == 0 {
		return Number(real(v), 6)
	}
	return fmt.Sprintf("%.4g%+.4gi", real(v), imag(v))
}

// Distinct writes two numbers with enough digits to tell them apart.
func Distinct(a, b float64) (string, string) {
	digits := 6
	for digits < 17 && Number(a, digits) == Number(b, digits) {
		digits++
	}
	return Number(a, digits), Number(b, digits)
}

// Duration writes a time to three digits at most.
func Duration(d time.Duration) string {
	if d < time.Second {
		return Number(max(d.Seconds()*1000, 0.001), 3) + " ms"
	}
	return Number(d.Seconds(), 3) + " s"
}

// Factor writes e^log briefly, however large.
func Factor(log float64) string {
	if math.Abs(log) < 600 {
		return Brief(math.Exp(log))
	}
	return Exp(log, 2)
}

// Exp writes e^log with that many significant digits, also far outside
// the range of a float64. Digits below 1 ask for full precision.
func Exp(log float64, digits int) string {
	if digits < 1 {
		digits = -1
	}
	if math.Abs(log) < 708 || log-log != 0 {
		return strconv.FormatFloat(math.Exp(log), 'g', digits, 64)
	}
	// The fraction of log/ln 10 gives the digits, so the division needs more than 53 bits.
	const precision = 256
	const digitsOfLn10 = "2.302585092994045684017991454684364207601101488628772976033327900967572609677352"
	ln10, _ := new(big.Float).SetPrec(precision).SetString(digitsOfLn10)
	decades := new(big.Float).SetPrec(precision).Quo(big.NewFloat(log), ln10)
	exponent, _ := decades.Int(nil)
	fraction, _ := decades.Sub(decades, new(big.Float).SetInt(exponent)).Float64()

	// The mantissa lies between 0.1 and 10, and rounding may carry: take its own exponent too.
	mantissa, carry, _ := strings.Cut(strconv.FormatFloat(math.Pow(10, fraction), 'e', max(digits-1, -1), 64), "e")
	shift, _ := strconv.ParseInt(carry, 10, 64)
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	if exponent.Add(exponent, big.NewInt(shift)).Sign() > 0 {
		return mantissa + "e+" + exponent.String()
	}
	return mantissa + "e" + exponent.String()
}
