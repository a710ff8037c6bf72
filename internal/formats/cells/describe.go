package cells

import (
	"fmt"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
)

// introduce adds the separator to a description.
func (g *Grid) introduce(a arrangement) string {
	if g.separator == 0 {
		return a.describe()
	}
	name := reading.Separator(g.separator).String()
	if len(name) == 1 {
		name = message.Quote(name)
	}
	return "a " + name + "-separated " + strings.TrimPrefix(a.describe(), "a ")
}

func (l *layout) describe() string {
	header := "no header"
	if l.header != nil {
		first := l.rowName(l.header[0])
		header = "the header in " + first.Name
		if last := l.rowName(max(l.names, l.header[len(l.header)-1])); last != first {
			header += fmt.Sprintf(" to %d", last.Line)
			header = strings.NewReplacer("line", "lines", "row", "rows").Replace(header)
		}
	}
	labels := "no labels"
	if l.labelCols != nil {
		labels = "labels in " + l.columnNames(l.labelCols)
	}
	values := "no values"
	if block, _ := l.block(); block != "" {
		values = "values in " + block
	}
	if l.isTrimmed() {
		values += ", without totals or empty rows"
	}
	return fmt.Sprintf("a table with %s, %s and %s", header, labels, values)
}

func (l *longForm) describe() string {
	values := "a count of 1 for each line"
	if l.value >= 0 {
		values = "values in " + l.columnNames([]int{l.value})
	}
	counting := ""
	switch {
	case l.counting != reading.LabelledTriplets:
		counting = fmt.Sprintf(", by index from %d", l.base())
	case !l.hasWords():
		counting = ", by name"
	}
	if l.size != nil {
		counting += ", under a line of sizes"
	}
	return fmt.Sprintf("a long form with rows in %s, columns in %s and %s%s",
		l.columnNames(l.row), l.columnNames(l.col), values, counting)
}

// columnNames gives each column its heading, or else its letter.
func (f *frame) columnNames(cols []int) string {
	const most = 4
	var names []string
	for _, j := range cols[:min(len(cols), most)] {
		name := "column " + reading.ColumnName(j)
		if heading := f.heading(j); heading != "" && textKind(heading) != kindNumber {
			name = message.Quote(heading)
		}
		names = append(names, name)
	}
	if len(cols) > most {
		names = append(names, fmt.Sprintf("%d more", len(cols)-most))
	}
	return strings.Join(names, " + ")
}
