package targets

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

var fileName = regexp.MustCompile(`^[^=]*([/\\][^=]*\pL[^=]*|\.[A-Za-z][A-Za-z0-9]*[A-Za-z])$|^\pL[^=,; ]*$`)

// Split cuts FILE:COLUMN apart. The path is empty for a list. A file that exists keeps the colons in its name, and
// a drive keeps its own. A name that is meant as a file is one too, so that the error says it is missing.
func Split(spec string) (path, column string) {
	if _, err := os.Stat(spec); err == nil {
		return spec, ""
	}
	for at := len(spec) - 2; at > len(filepath.VolumeName(spec)); at-- {
		if spec[at] != ':' {
			continue
		}
		if info, err := os.Stat(spec[:at]); err == nil && !info.IsDir() {
			return spec[:at], spec[at+1:]
		}
	}
	at := strings.LastIndexByte(spec, ':')
	first, _, _ := strings.Cut(spec, ",")
	switch {
	case isFree(spec), reading.Options{UnknownTargets: true}.IsUnknown(first):
	case at > 1 && at < len(spec)-1 && isFileName(spec[:at]) && !strings.ContainsAny(spec[at:], `=/\`):
		return spec[:at], spec[at+1:]
	case isFileName(spec):
		return spec, ""
	}
	return "", ""
}

// isFree holds for the word that leaves all the targets of a side unknown.
func isFree(spec string) bool { return strings.EqualFold(spec, "free") }

func isFileName(s string) bool { return fileName.MatchString(s) && !numeral.ReadBothWays(s).IsNumber() }

// parseList splits at semicolons if there are any, which frees the comma for decimals and labels.
func parseList(spec string, o reading.Options) (t targets, err error) {
	items := strings.Split(spec, ",")
	if strings.Contains(spec, ";") {
		items = strings.Split(spec, ";")
	} else if !strings.ContainsAny(spec, ",=") && strings.TrimSpace(spec) != "" {
		items = strings.Fields(spec)
	}
	for _, item := range items {
		at := strings.LastIndexByte(item, '=')
		if at >= 0 {
			t.Labels = append(t.Labels, strings.TrimSpace(item[:at]))
		}
		word := strings.TrimSpace(item[at+1:])
		if o.IsUnknown(word) {
			t.Values = append(t.Values, math.NaN())
			continue
		}
		number, isPercentage := numeral.CutPercent(word)
		v, err := numeral.ParseFloat([]byte(strings.Replace(number, ",", ".", 1)))
		if err != nil {
			return t, message.BadOptionf("%s %v; give a file, or a list such as 3,1 or North=3,South=1",
				message.Quote(word), err)
		}
		if isPercentage {
			v /= 100
		}
		if err := o.CheckTarget(complex(v, 0)); err != nil {
			return t, message.BadOptionf("%v", err)
		}
		t.Values = append(t.Values, v)
	}
	if t.Labels != nil && len(t.Labels) != len(t.Values) {
		return t, message.BadOptionf("some values have a label and some do not")
	}
	return t, nil
}
