package canvas

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// spellings stand in for symbols under --ascii. A glyph drawn on its own takes
// the first character.
var spellings = func() map[rune]string {
	table := map[rune]string{}
	for pair := range strings.FieldsSeq(`
		α=alpha δ=delta Δ=Delta ε=eps η=eta κ=kappa ν=nu ρ=rho σ=sigma τ=tau Σ=sum ℓ=l
		∇=grad ∞=inf √=sqrt ∛=cbrt ∈=in ∪=U ≤=<= ≥=>= ⪯=<= ≈=~ ±=+- ×=x ·=. −=- –=- ‖=|| ⟨=< ⟩=> ⌈=ceil( ⌉=)
		½=.5 ¼=1/4 ⅓=(1/3) ⅔=(2/3) ⅛=1/8 ²=^2 ᵀ=^T ˢ=^s ˡ=^l ⁺=+ ⁻=- ¹=1 ₀=0 ₁=1 ₂=2 ᵢ=_i ⱼ=_j ₖ=_k ′=' Õ=O~
		÷=/ ←=<- →=-> ↑=^ ↓=v ›=> ‹=< …=... ✓=+ ✗=X ▶=> ◀=< ▲=^ ▼=v ◆=* ●=O ○=o ■=# ▪=. •=* ◇=+ ▸=>
		─=- ━== ═=~ ╌=- ┄=. │=| ┃=| ┤=+ ┬=+ ┼=+ ╭=. ╮=. ╰=' ╯=' ┌=+ ┐=+ └=+ ┘=+ ╴=- ╶=- ▏=|
		³=^3 ✚=+ ◎=@ ↗=/ ↙=/ ↖=\ ↘=\
		░=: ▒=+ ▓=% █=# ▁=_ ▂=_ ▃=. ▄=o ▅=o ▆=O ▇=# ✚=@ ▀="`) {
		symbol, size := utf8.DecodeRuneInString(pair)
		table[symbol] = pair[size+1:]
	}
	return table
}()

// Spell returns s as the theme draws it.
func (t *Theme) Spell(s string) string {
	if t.ASCII {
		return toASCII(s)
	}
	return s
}

func asciiGlyph(glyph string) string { return (toASCII(glyph) + "?")[:1] }

// toASCII spells out symbols, drops accents, and leaves "?" for the rest.
func toASCII(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return s
	}
	var out strings.Builder
	for _, r := range s {
		if spelling, ok := spellings[r]; ok {
			out.WriteString(spelling)
		} else if plain := norm.NFD.String(string(r))[0]; plain < utf8.RuneSelf {
			out.WriteByte(plain)
		} else if !unicode.IsMark(r) {
			out.WriteByte('?')
		}
	}
	return out.String()
}
