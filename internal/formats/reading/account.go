package reading

import (
	"fmt"

	"github.com/charmbracelet/x/ansi"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/words"
)

// Account tells how a file was read. Its texts are printable.
type Account struct {
	// Summary gives the layout and the columns of labels and values. It completes "Read as".
	Summary string

	// Preview holds the file's first lines as they were split. It is nil for a binary format.
	Preview [][]PreviewCell

	// Others are the other readings that the file allows, best first.
	Others []Other
}

// Other is a reading that was not taken, with the options that force it.
type Other struct {
	Summary string
	Read    Options
}

// The size of a preview.
const (
	PreviewLines = 20
	PreviewCells = 12
)

// PreviewCell is a field of the file, and what became of it.
type PreviewCell struct {
	Text string
	Role Role
}

// NewPreviewCell shortens the text and makes it printable.
func NewPreviewCell(text string, role Role) PreviewCell {
	const widest = 200
	return PreviewCell{ansi.Truncate(words.Printable(text[:min(len(text), 8*widest)]), widest, "…"), role}
}

// Role is what a field was taken for.
type Role uint8

// The roles.
const (
	RoleSkipped Role = iota
	RoleHeader
	RoleLabel
	RoleNumber
	RoleTarget
)

// Describef sets the summary, which completes "Read as". A format that does not call it gets a plain one.
func (job *Job) Describef(format string, args ...any) {
	job.Account.Summary = words.Printable(fmt.Sprintf(format, args...))
}

// Offer adds a reading that was not taken. What the caller adds to the options for each reading is left out.
func (job *Job) Offer(summary string, o Options) {
	o.Cost = false
	o.Progress = nil
	job.Account.Others = append(job.Account.Others, Other{words.Printable(summary), o})
}

// Changes names what o sets differently from the job's options.
func (job *Job) Changes(o Options) message.Text {
	text := message.Textf("%v", message.Format.To("auto"))
	format := "%[2]v"
	add := func(differs bool, setting message.Setting) {
		if differs {
			text = message.Textf(format, text, setting)
			format = "%v and %v"
		}
	}
	add(o.Separator != job.Separator, message.Separator.To(o.Separator.String()))
	add(o.Range != job.Range, message.Range.To(o.Range))
	add(o.Columns != job.Columns, message.Columns.To(o.Columns))
	add(o.Format != job.Format && o.Format != Detect, message.Format.To(string(o.Format)))
	return text
}
