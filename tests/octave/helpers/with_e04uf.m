function p = with_e04uf(p, calls, varargin)
% Call e04uf and answer it, until the solve ends or `calls` calls have been made.
  while calls > 0
    calls = calls - 1;
    [p.irevcm, p.iter, p.istate, p.c, p.cjac, p.clamda, p.objf, p.objgrd, p.r, p.x, p.needc, ...
     p.iwork, p.work, p.cwsav, p.lwsav, p.iwsav, p.rwsav, p.ifail] = ...
      e04uf(p.irevcm, p.a, p.bl, p.bu, p.iter, p.istate, p.c, p.cjac, p.clamda, p.objf, ...
            p.objgrd, p.r, p.x, p.iwork, p.work, p.cwsav, p.lwsav, p.iwsav, p.rwsav, varargin{:});
    if p.irevcm == 0
      return
    elseif p.irevcm <= 3
      [~, p.objf, p.objgrd] = hs71_objfun(2, 4, p.x, p.objgrd, 0, []);
    else
      [~, p.c(:), p.cjac] = hs71_confun(2, 2, 4, 2, p.needc, p.x, p.cjac, 0, []);
    end
  end
end
