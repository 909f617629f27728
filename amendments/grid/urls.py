from django.urls import path

from amendments.grid.views import cells, closes, copies, families

urlpatterns = [
    path("cells/<kind:kind>/", cells.enter, name="enter-cells"),
    path("block/<kind:kind>/", cells.paste, name="paste-block"),
    path("undo-cells/<kind:kind>/", cells.undo, name="undo-cells"),
    path("close/<kind:kind>/<key>/", closes.close, name="move-close"),
    path("copy-product/<key>/", copies.copy, name="copy-product"),
    path("new-family/", families.add, name="add-family"),
]
