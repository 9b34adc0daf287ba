package dev.mote;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;

/** A cluster in this process, which passes every task and result through bytes. */
public final class SerializingCluster implements Cluster {
    int tasks;

    @Override
    public int width() {
        return 3;
    }

    @Override
    public List<Serializable> run(List<Task> given, Monitor monitor) {
        tasks += given.size();
        monitor.progress(0, given.size());
        List<Serializable> results =
                given.stream().map(task -> sent(((Task) sent(task)).call(1))).toList();
        monitor.progress(given.size(), given.size());
        return results;
    }

    private static Serializable sent(Serializable value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(value);
            }
            return (Serializable) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
