package fastlssm.validation.compatibility;

import static com.tngtech.archunit.core.domain.JavaModifier.ABSTRACT;
import static com.tngtech.archunit.core.domain.JavaModifier.FINAL;
import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.core.domain.JavaModifier.STATIC;
import static com.tngtech.archunit.core.domain.JavaModifier.SYNTHETIC;
import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Lists what a compiled program may rely on in the public API, one fact to a line. An addition only
 * adds lines, and a change that could break a program takes a line away. The facts come from class
 * files, so Spark need not be on the class path.
 */
public final class Api {
  private Api() {}

  /** Writes to the first argument the facts of the jars that the other arguments name. */
  public static void main(String[] args) throws IOException {
    List<URL> jars = new ArrayList<>();
    for (int i = 1; i < args.length; i++) {
      jars.add(URI.create("jar:" + Path.of(args[i]).toUri() + "!/").toURL());
    }
    Files.write(Path.of(args[0]), facts(new ClassFileImporter().importUrls(jars)));
  }

  /** The classes of every published module, without their tests. */
  public static JavaClasses product() {
    return Product.CLASSES;
  }

  private static final class Product {
    static final JavaClasses CLASSES =
        new ClassFileImporter()
            .withImportOption(
                place -> !place.contains("/test-classes/") && !place.contains("-tests.jar"))
            .importPackages("fastlssm");
  }

  /** The facts of those classes that are API. */
  public static SortedSet<String> facts(Collection<JavaClass> classes) {
    SortedSet<String> facts = new TreeSet<>();
    for (JavaClass type : classes) {
      if (promised(type)) {
        String prefix = type.getName() + ": ";
        factsOf(type)
            .forEach(f -> facts.add(prefix + f.replaceAll("java\\.(lang|util)\\.(?=[A-Z])", "")));
      }
    }
    return facts;
  }

  private static boolean promised(JavaClass type) {
    String name = type.getName();
    return !name.contains(".internal.")
        && (!name.startsWith("fastlssm.cli.") || name.equals("fastlssm.cli.Main"))
        && visible(type.getModifiers())
        && type.getEnclosingClass().map(Api::promised).orElse(true);
  }

  private static boolean visible(Set<?> modifiers) {
    return (modifiers.contains(PUBLIC) || modifiers.contains(PROTECTED))
        && !modifiers.contains(SYNTHETIC);
  }

  private static List<String> factsOf(JavaClass type) {
    List<String> facts = new ArrayList<>();
    facts.add(type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class");
    Stream.concat(type.getAllRawSuperclasses().stream(), type.getAllRawInterfaces().stream())
        .filter(parent -> visible(parent.getModifiers()) && !ofThePlatform(parent))
        .forEach(parent -> facts.add("is a " + parent.getName()));
    boolean open = extensible(type);
    for (JavaMember member : type.getAllMembers()) {
      if (visible(member.getModifiers()) && offers(type, member)) {
        facts.add(signature(member));
        if (open && member instanceof JavaMethod && !has(member, STATIC) && !has(member, FINAL)) {
          facts.add("lets a subtype override " + signature(member));
        }
      }
    }
    if (open) {
      // These share a line, because one more abstract method breaks every existing subtype.
      facts.add(
          type.getAllMethods().stream()
              .filter(method -> has(method, ABSTRACT))
              .filter(method -> method.getOwner().equals(type) || !implemented(type, method))
              .map(Api::signature)
              .distinct()
              .sorted()
              .collect(joining("; ", "asks a subtype for [", "]")));
    }
    return facts;
  }

  /** These come with every class, enum or record, and differ between JDKs. */
  private static boolean ofThePlatform(JavaClass parent) {
    return parent.getName().matches("java\\.lang\\.(Object|Enum|Record|constant\\..*)");
  }

  /** A member may move up to another of our types, so inherited members are listed too. */
  private static boolean offers(JavaClass type, JavaMember member) {
    JavaClass owner = member.getOwner();
    if (member instanceof JavaCodeUnit code && code.isConstructor()) {
      return owner.equals(type) && (!type.getModifiers().contains(ABSTRACT) || extensible(type));
    }
    return owner.getName().startsWith("fastlssm.")
        && !signature(member).matches(".* (equals\\(java.lang.Object|hashCode\\(|toString\\()\\)");
  }

  private static boolean extensible(JavaClass type) {
    return !type.getModifiers().contains(FINAL)
        && !type.isSealed()
        && (type.isInterface()
            || type.getConstructors().stream().anyMatch(c -> visible(c.getModifiers())));
  }

  private static boolean implemented(JavaClass type, JavaMethod method) {
    return type.getAllMethods().stream()
        .anyMatch(
            m ->
                !has(m, ABSTRACT)
                    && m.getName().equals(method.getName())
                    && m.getRawParameterTypes().equals(method.getRawParameterTypes()));
  }

  private static boolean has(JavaMember member, Object modifier) {
    return member.getModifiers().contains(modifier);
  }

  private static String signature(JavaMember member) {
    String modifiers =
        (has(member, PROTECTED) ? "protected " : "") + (has(member, STATIC) ? "static " : "");
    if (member instanceof JavaField field) {
      return modifiers
          + (has(field, FINAL) ? "final " : "")
          + name(field.getType())
          + " "
          + field.getName();
    }
    JavaCodeUnit code = (JavaCodeUnit) member;
    String thrown =
        code.getExceptionTypes().stream().map(Api::name).sorted().collect(joining(", "));
    boolean creates = code.isConstructor() && !code.getOwner().getModifiers().contains(ABSTRACT);
    return modifiers
        + (creates
            ? "new"
            : code.isConstructor() ? "super" : name(code.getReturnType()) + " " + code.getName())
        + code.getParameterTypes().stream().map(Api::name).collect(joining(", ", "(", ")"))
        + (thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String name(JavaType type) {
    return type instanceof JavaClass c && c.isArray()
        ? name(c.getComponentType()) + "[]"
        : type.getName();
  }
}
