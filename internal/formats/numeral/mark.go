package numeral

// Mark is the mark between the whole and the fractional part of a number.
type Mark int

// The decimal marks. The other mark may then group thousands.
const (
	AnyMark Mark = iota
	Point
	Comma
)

// MarkNames lists the names of the marks, in their order.
func MarkNames() []string { return []string{"auto", "point", "comma"} }

func (m Mark) String() string { return MarkNames()[m] }
