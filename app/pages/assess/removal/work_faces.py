from reachbay.app.pages.design.work_faces import WorkFacesEditor as WorkFacesEditor
