package dev.modus.api;

import static java.util.stream.Collectors.joining;

import dev.modus.Program;
import dev.modus.build.Builder;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Lists what users can rely on in the API, one fact to a line, such as {@code dev.modus.Query: public dev.modus.plan.Plan
 * plan()}. Adding to the API only adds lines. The class needs only the JDK and Modus, so that {@code java} can run this
 * file against a released jar.
 */
final class ApiSignatures {
    private static final List<String> PACKAGES = List.of(
            "dev.modus",
            "dev.modus.source",
            "dev.modus.proof",
            "dev.modus.plan",
            "dev.modus.render",
            "dev.modus.transpile",
            "dev.modus.build",
            "dev.modus.builders");

    static final String OPEN = "open to subtypes";
    static final String ABSTRACT = "subtypes must implement ";

    private ApiSignatures() {}

    public static void main(String[] args) throws Exception {
        System.out.println("# Format 1. The released API, written by ApiSignatures. See docs/testing.md.");
        ofClassPath().forEach(System.out::println);
    }

    static SortedSet<String> ofClassPath() throws IOException, URISyntaxException, ClassNotFoundException {
        SortedSet<String> lines = new TreeSet<>();
        for (Class<?> inModule : List.of(Program.class, Builder.class)) {
            Path location = Path.of(
                    inModule.getProtectionDomain().getCodeSource().getLocation().toURI());
            try (FileSystem jar = Files.isDirectory(location) ? null : FileSystems.newFileSystem(location)) {
                for (String name : classNames(jar == null ? location : jar.getPath("/"))) {
                    lines.addAll(of(Class.forName(name, false, inModule.getClassLoader())));
                }
            }
        }
        return lines;
    }

    private static List<String> classNames(Path root) throws IOException {
        List<String> names = new ArrayList<>();
        for (String name : PACKAGES) {
            Path folder = root.resolve(name.replace('.', '/'));
            try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
                files.map(file -> file.getFileName().toString())
                        .filter(file -> file.endsWith(".class"))
                        .forEach(file -> names.add(name + "." + file.substring(0, file.lastIndexOf('.'))));
            }
        }
        return names;
    }

    /** Returns the lines of one type, or none if users cannot name it. */
    static List<String> of(Class<?> type) {
        if (!isVisible(type)) {
            return List.of();
        }
        List<String> facts = new ArrayList<>();
        facts.add(kind(type) + typeParameters(type.getTypeParameters()));
        addSupertypes(type, facts);
        boolean open = isOpen(type);
        if (open) {
            facts.add(OPEN);
        }
        for (Field field : type.getDeclaredFields()) {
            if (isVisible(field.getModifiers())) {
                facts.add(Modifier.toString(field.getModifiers()) + " "
                        + field.getGenericType().getTypeName() + " " + field.getName());
            }
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (isVisible(constructor.getModifiers())) {
                facts.add(signature(constructor, "new", open));
            }
        }
        for (Method method : methods(type)) {
            String name = method.getGenericReturnType().getTypeName() + " " + method.getName();
            if (isOurs(method.getDeclaringClass())) {
                facts.add(signature(method, name, open));
            }
            if (open && Modifier.isAbstract(method.getModifiers())) {
                facts.add(ABSTRACT + method.getName() + parameters(method));
            }
        }
        return facts.stream().map(fact -> type.getName() + ": " + fact).toList();
    }

    private static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("dev.modus.");
    }

    private static boolean isOpen(Class<?> type) {
        boolean constructible =
                Arrays.stream(type.getDeclaredConstructors()).anyMatch(each -> isVisible(each.getModifiers()));
        return !Modifier.isFinal(type.getModifiers()) && !type.isSealed() && (type.isInterface() || constructible);
    }

    private static String kind(Class<?> type) {
        if (type.isInterface()) {
            return "interface";
        } else if (type.isEnum()) {
            return "enum";
        } else if (type.isRecord()) {
            return "record";
        }
        return Modifier.isAbstract(type.getModifiers()) ? "abstract class" : "class";
    }

    /** Indirect supertypes are listed too, so that a new type may be put between two released ones. */
    private static void addSupertypes(Class<?> type, List<String> facts) {
        for (Type parent : type.getGenericInterfaces()) {
            facts.add("is a " + parent.getTypeName());
        }
        List<Class<?>> parents = new ArrayList<>(List.of(type.getInterfaces()));
        if (!type.isInterface() && type.getSuperclass() != Object.class) {
            facts.add("is a " + type.getGenericSuperclass().getTypeName());
            parents.add(type.getSuperclass());
        }
        parents.stream().filter(ApiSignatures::isOurs).forEach(parent -> addSupertypes(parent, facts));
    }

    /** Inherited methods count, so that a method may move to a supertype. Those that every object has do not. */
    private static List<Method> methods(Class<?> type) {
        return Stream.concat(Arrays.stream(type.getMethods()), Arrays.stream(type.getDeclaredMethods()))
                .distinct()
                .filter(method -> isVisible(method.getModifiers()) && !method.isSynthetic())
                .filter(method -> !List.of("toString()", "hashCode()", "equals(java.lang.Object)")
                        .contains(method.getName() + parameters(method)))
                .toList();
    }

    private static String signature(Executable member, String name, boolean overridable) {
        int shown = Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | (overridable ? Modifier.FINAL : 0);
        String thrown = names(member.getGenericExceptionTypes(), ", ");
        return Modifier.toString(member.getModifiers() & shown) + typeParameters(member.getTypeParameters()) + " "
                + name + parameters(member) + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static String parameters(Executable member) {
        String types = names(member.getGenericParameterTypes(), ", ");
        return "(" + (member.isVarArgs() ? types.replaceFirst("\\[]$", "...") : types) + ")";
    }

    private static String typeParameters(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Arrays.stream(variables)
                        .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
                        .collect(joining(", ", " <", ">"));
    }

    private static String names(Type[] types, String separator) {
        return Arrays.stream(types).map(Type::getTypeName).collect(joining(separator));
    }
}
