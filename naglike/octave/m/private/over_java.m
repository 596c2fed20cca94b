function [words, said] = over_java(action, words, options)
% The transport over the process's standard streams, through Java. See bridge.m and streams.py.
% It uses nothing later than Java 8, which is MATLAB's.
  persistent process to from

  switch action
    case 'exchange'
      % A PrintStream flushes by itself, and leaves a dead process for the read to find.
      javaMethod('write', to, typecast(full(words), 'int8'));
    case 'start'
      mlock();
      builder = process_builder([words, {'streams'}, options]);
      try
        process = javaMethod('start', builder);
      catch failure
        require_stream_error(failure);
        [words, said] = deal(false, [newline(), failure.message]);
        return
      end
      to = javaObject('java.io.PrintStream', javaMethod('getOutputStream', process), true);
      output = javaObject('java.io.DataInputStream', javaMethod('getInputStream', process));
      [words, said] = read_until_ready(output);
      if words
        from = javaObject('java.io.ObjectInputStream', output);
      end
      return
    case 'stop'
      if ~isempty(process)
        javaMethod('waitFor', javaMethod('destroyForcibly', process));
        [process, to, from] = deal([]);
      end
      return
  end

  try
    words = javaMethod('readObject', from);
  catch failure
    require_stream_error(failure);
    words = -2;
  end
end

function require_stream_error(failure)
% Only these say anything about Python. MATLAB's message also names each method on the stack.
  if isempty(regexp(failure.message, 'java\.io\.\w*Exception', 'once'))
    error('naglike:javaFailed', ['Java failed while naglike was using it. If it is out of ' ...
          'memory, give it more: in MATLAB, under Java Heap Memory in the settings; in Octave, ' ...
          'with -Xmx in JAVA_TOOL_OPTIONS. The error was: %s'], failure.message);
  end
end

function builder = process_builder(command)
  try
    builder = javaObject('java.lang.ProcessBuilder', command);
  catch failure
    error('naglike:noJava', ['naglike reaches Python through Java, which did not start. %s ' ...
          'The error was: %s'], java_remedy(), failure.message);
  end
  javaMethod('redirectErrorStream', builder, true);
end

function [is_ready, said] = read_until_ready(output)
% Python's start-up files may print lines of their own first, and so does a failure to start.
  said = '';
  while true
    line = javaMethod('readLine', output);
    is_ready = ~isnumeric(line) && strcmp(char(line), 'naglike streams');
    if is_ready || isnumeric(line)  % Java's null is [].
      return
    end
    said = [said, newline(), char(line)]; %#ok<AGROW>
  end
end
