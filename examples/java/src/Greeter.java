import java.util.ResourceBundle;

public class Greeter {
    public static void main(String[] args) {
        String greeting = ResourceBundle.getBundle("messages").getString("greeting");
        System.out.printf(greeting, Runtime.version().feature());
    }
}
