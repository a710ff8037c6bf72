package released

import (
	"fmt"
	"go/constant"
	"go/types"
	"slices"
	"strings"
)

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// api lists what a program can rely on, in the manner of Go's api/go1.txt.
type api struct {
	lines []string
	pkg   *types.Package // the one being described

	// aliases lets a type move out of sight, if an alias keeps its name.
	aliases map[*types.TypeName]*types.TypeName
}

func describeAPI(packages ...*types.Package) []string {
	a := &api{aliases: map[*types.TypeName]*types.TypeName{}}
	for _, pkg := range packages {
		for _, object := range exported(pkg) {
			a.noteAlias(object)
		}
	}
	for _, pkg := range packages {
		a.pkg = pkg
		for _, object := range exported(pkg) {
			a.object(object)
		}
	}
	return a.lines
}

func exported(pkg *types.Package) (objects []types.Object) {
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			objects = append(objects, object)
		}
	}
	return objects
}

func (a *api) noteAlias(object types.Object) {
	alias, isType := object.(*types.TypeName)
	named, isNamed := types.Unalias(object.Type()).(*types.Named)
	if !isType || !isNamed || named.Obj().Pkg() == nil {
		return
	}
	if target := named.Obj(); !target.Exported() || isInternal(target.Pkg().Path()) {
		a.aliases[target] = alias
	}
}

func (a *api) add(format string, args ...any) {
	a.lines = append(a.lines, a.path(a.pkg)+": "+fmt.Sprintf(format, args...))
}

func (a *api) object(object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		value := object.Val().ExactString()
		if object.Val().Kind() == constant.Float {
			float, _ := constant.Float64Val(object.Val())
			value = fmt.Sprint(float)
		}
		a.add("const %s %s = %s", object.Name(), a.spell(object.Type()), value)
	case *types.Var:
		a.add("var %s %s", object.Name(), a.spell(object.Type()))
	case *types.Func:
		a.add("func %s%s", object.Name(), a.signature(object.Signature()))
	case *types.TypeName:
		a.typeName(object.Name(), types.Unalias(object.Type()))
	}
}

func (a *api) typeName(name string, t types.Type) {
	if named, ok := t.(*types.Named); ok {
		name += a.typeParameters(named.TypeParams())
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		a.add("type %s struct", name)
		if types.Comparable(t) {
			a.add("type %s struct, comparable", name)
		}
		a.fields(name, underlying, "field")
	case *types.Interface:
		// Outsiders can implement it only if they can name every method, and then none may be added.
		methods := slices.Collect(underlying.Methods())
		if slices.ContainsFunc(methods, func(m *types.Func) bool { return !m.Exported() }) {
			a.add("type %s interface", name)
		} else {
			a.add("type %s %s", name, a.spell(underlying))
		}
	default:
		a.add("type %s %s", name, a.spell(underlying))
	}
	for receiver, t := range map[string]types.Type{name: t, "*" + name: types.NewPointer(t)} {
		for selection := range types.NewMethodSet(t).Methods() {
			if method := selection.Obj().(*types.Func); method.Exported() {
				a.add("method (%s) %s%s", receiver, method.Name(), a.signature(method.Signature()))
			}
		}
	}
}

// fields tells promoted fields apart, because a struct literal cannot name them.
func (a *api) fields(name string, s *types.Struct, role string) {
	for field := range s.Fields() {
		if field.Exported() {
			a.add("type %s struct, %s %s %s", name, role, field.Name(), a.spell(field.Type()))
		}
		embedded := field.Type().Underlying()
		if pointer, ok := embedded.(*types.Pointer); ok && role == "field" { // only once, as pointers can loop
			embedded = pointer.Elem().Underlying()
		}
		if inner, ok := embedded.(*types.Struct); ok && field.Embedded() {
			a.fields(name, inner, "promoted")
		}
	}
}

// spell writes a type without the names of any parameters.
func (a *api) spell(t types.Type) string {
	switch t := t.(type) {
	case *types.Alias:
		if pkg := t.Obj().Pkg(); pkg != nil && isInternal(pkg.Path()) {
			return a.name(t.Obj())
		}
		return a.spell(t.Rhs())
	case *types.Named:
		return a.name(t.Obj()) + bracket(a.spellAll(slices.Collect(t.TypeArgs().Types())))
	case *types.TypeParam:
		return fmt.Sprint("$", t.Index())
	case *types.Pointer:
		return "*" + a.spell(t.Elem())
	case *types.Slice:
		return "[]" + a.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), a.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", a.spell(t.Key()), a.spell(t.Elem()))
	case *types.Signature:
		return "func" + a.signature(t)
	case *types.Interface:
		if t.IsMethodSet() {
			var methods []string
			for method := range t.Methods() {
				methods = append(methods, method.Name()+a.signature(method.Signature()))
			}
			return "interface{" + strings.Join(methods, "; ") + "}"
		}
	}
	return types.TypeString(t, a.path)
}

func (a *api) spellAll(list []types.Type) (spelled []string) {
	for _, t := range list {
		spelled = append(spelled, a.spell(t))
	}
	return spelled
}

// name leaves out which internal package a type is in, as no outsider can import it.
func (a *api) name(object *types.TypeName) string {
	if alias := a.aliases[object]; alias != nil {
		object = alias
	}
	switch pkg := object.Pkg(); {
	case pkg == nil || pkg == a.pkg:
		return object.Name()
	case isInternal(pkg.Path()):
		return "internal." + object.Name()
	default:
		return a.path(pkg) + "." + object.Name()
	}
}

func (*api) path(pkg *types.Package) string {
	return strings.TrimPrefix(pkg.Path(), "github.com/matscale/matscale/")
}

func (a *api) signature(s *types.Signature) string {
	parameters := a.tuple(s.Params())
	if last := len(parameters) - 1; s.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	text := a.typeParameters(s.TypeParams()) + "(" + strings.Join(parameters, ", ") + ")"
	switch results := a.tuple(s.Results()); len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	default:
		return text + " (" + strings.Join(results, ", ") + ")"
	}
}

func (a *api) tuple(tuple *types.Tuple) (spelled []string) {
	for v := range tuple.Variables() {
		spelled = append(spelled, a.spell(v.Type()))
	}
	return spelled
}

func (a *api) typeParameters(list *types.TypeParamList) string {
	var spelled []string
	for parameter := range list.TypeParams() {
		spelled = append(spelled, a.spell(parameter)+" "+a.spell(parameter.Constraint()))
	}
	return bracket(spelled)
}

func bracket(items []string) string {
	if len(items) == 0 {
		return ""
	}
	return "[" + strings.Join(items, ", ") + "]"
}
