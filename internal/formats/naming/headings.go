package naming

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// The headings under which labels are written, which may well be numbers.
const (
	RowLabelHeading = "row_label"
	ColLabelHeading = "col_label"

	// OrderedColHeading stands for ColLabelHeading where the columns have the rows' labels in an order of their own.
	OrderedColHeading = "ordered_col_label"
)

// IsKey recognises a heading that stands above labels, whatever they look like.
func IsKey(heading string) bool {
	s := strings.ToLower(heading)
	s, _, _ = strings.Cut(s, "/") // from/to
	if strings.Contains(s, `\`) || strings.HasSuffix(s, "_id") || strings.HasSuffix(s, " id") {
		return true
	}
	return slices.Contains(keyHeadings, s)
}

var keyHeadings = []string{
	"id", "index", "row", "label", "name", "code", "zone", "taz", "year", "age", "bin", "region", "sector",
	"country", "origin", "from", "group", "category", "unnamed: 0", RowLabelHeading,
}

var wordStart = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

// split cuts "originZone_2" into origin and zone.
func split(heading string) []string {
	spaced := strings.ToLower(wordStart.ReplaceAllString(heading, "$1 $2"))
	return strings.FieldsFunc(spaced, func(r rune) bool { return !unicode.IsLetter(r) })
}

var (
	identifier = regexp.MustCompile(`^(id|(geo|zone|object|[fu])id|(geo|post|zip|area)?code|kode|codigo|código|key|` +
		`fips|(state|county)fp|zip|zcta|plz|ags|insee|nuts|naics|nace|sic|isco|isic|puma|taz|tract|zone|nr|no)$`)
	classification = regexp.MustCompile(`^(sex|gender|age|race|class|type|mode|status|level|grade|wave|period|year|` +
		`month|quarter|state|county|district|ward|cluster|stratum|group|category|region|sector|industry|origin)$`)
	amount = regexp.MustCompile(`^(n|count|counts|freq|frequency|value|values|val|weight|flow|flows|trips|` +
		`observation|amount|volume|demand|cost|target)$`)
)

// IsCode recognises the heading of codes, such as GEOID or "County code".
func IsCode(heading string) bool {
	parts := split(heading)
	return len(parts) > 0 && identifier.MatchString(parts[len(parts)-1]) && !strings.EqualFold(heading, "no")
}

// IsIdentifier recognises a heading whose whole numbers are codes or classes.
func IsIdentifier(heading string) bool {
	return IsCode(heading) || classification.MatchString(strings.ToLower(heading))
}

// IsAmount recognises the heading of the values of a long form.
func IsAmount(heading string) bool {
	parts := split(heading)
	return len(parts) > 0 && heading != "N" && amount.MatchString(parts[len(parts)-1]) &&
		!strings.ContainsAny(heading, "0123456789")
}

// Pair is what the headings of a row field and a column field say.
type Pair int

// The pairs, from the one that says least.
const (
	NoPair    Pair = iota
	Suggested      // such as orig_taz and dest_taz
	Ends           // such as from and to
	Positions      // such as row and col
	Bins           // positions that count from 0
)

var pairs = map[[2]string]Pair{
	{"row", "col"}: Positions, {"row", "column"}: Positions, {"rows", "cols"}: Positions, {"i", "j"}: Positions,
	{"bin1", "bin2"}: Positions, {"bin1_id", "bin2_id"}: Bins,
	{"from", "to"}: Ends, {"source", "target"}: Ends, {"src", "dst"}: Ends, {"origin", "destination"}: Ends,
	{"origin", "dest"}: Ends, {"var1", "var2"}: Ends, {RowLabelHeading, ColLabelHeading}: Ends,
	{RowLabelHeading, OrderedColHeading}: Ends,
}

var suggestions = [][2]string{
	{"orig", "dest"}, {"origin", "dest"}, {"origin", "destination"}, {"from", "to"}, {"source", "target"},
	{"src", "dst"}, {"home", "work"}, {"residence", "workplace"}, {"exporter", "importer"}, {"row", "col"},
	{"o", "d"}, {"h", "w"},
}

// PairOf judges two headings in lower case as those of the row and the column.
func PairOf(row, col string) Pair {
	if pair, known := pairs[[2]string{row, col}]; known {
		return pair
	}
	for _, s := range suggestions {
		before, after, found := strings.Cut(row, s[0])
		standsOut := len(s[0]) > 1 || before == "" && len(after) > 2
		if found && standsOut && col == before+s[1]+after {
			return Suggested
		}
	}
	return NoPair
}
